package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.SourceException.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Calls that take more than one request: tasks, and those that first want a person to visit a page. */
class TasksAndPagesTest {
    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    private final HelpfulClient client = new HelpfulClient("one");

    @ParameterizedTest
    @ValueSource(strings = {"--classic", "--modern"})
    void aTaskIsPolledToItsEndAndNeverStartedTwice(String revision) throws Exception {
        fixture.client = client;
        Upstream up = start(revision);

        assertThat(fixture.call(up, "long", "{'ending': 'completed'}").text()).isEqualTo("finished");
        assertThat(client.heard()).startsWith("progress 1", "progress 2");
        assertThat(fixture.failure(up, "long", "{'ending': 'failed'}"))
                .hasMessage("out of paper")
                .extracting("kind")
                .isEqualTo(Kind.REFUSED);
        assertThat(fixture.failure(up, "long", "{'ending': 'cancelled'}").kind())
                .isEqualTo(Kind.LOST);
        assertThat(fixture.failure(up, "long", "{'ending': 'forgotten'}").kind())
                .isEqualTo(Kind.LOST);
        assertThat(log()).filteredOn("tools/call"::equals).hasSize(4);
    }

    @Test
    void aModernTasksQuestionIsPutOnce() throws Exception {
        fixture.client = client;

        assertThat(fixture.call(start("--modern"), "long", "{'ending': 'asking'}")
                        .text())
                .isEqualTo("accept");
        assertThat(client.heard()).containsOnlyOnce("elicitation/create");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--classic", "--modern"})
    void aTaskThatIsGivenUpOnIsCancelled(String revision) throws Exception {
        Upstream up = start(revision);
        SourceFixture.names(up);
        Future<?> call = Detached.start(() -> fixture.call(up, "long", "{'ending': 'never'}"));
        await().until(() -> log().contains("tasks/get"));

        call.cancel(true);

        await().until(() -> log().contains("tasks/cancel"));
    }

    @ParameterizedTest
    @CsvSource({"1, false, url", "2, true, url", "3, false, url form form"})
    void thePersonIsSentToAPageOnceAndThenWaitedFor(int refusals, boolean announce, String questions) throws Exception {
        fixture.client = client;

        assertThat(fixture.call(
                                start("--classic"),
                                "connect",
                                "{'times': %d, 'announce': %b}".formatted(refusals, announce))
                        .text())
                .isEqualTo("connected");
        assertThat(String.join(" ", client.modes())).isEqualTo(questions);
    }

    @Test
    void withNobodyToAskTheErrorNamesThePage() {
        assertThat(fixture.failure(start("--classic"), "connect", "{}"))
                .hasMessage(
                        "An account is needed. Ask the user to open https://accounts.test/connect (Connect your account), and then call again.");
    }

    private Upstream start(String revision) {
        return fixture.upstream(
                "{'command': 'node', 'args': ['%s/testing/fixtures/features.mjs', '%s'], 'env': {'CALL_LOG': '%s/log'}}",
                SourceFixture.CHECKOUT, revision, fixture.folder);
    }

    private List<String> log() throws IOException {
        return Files.readAllLines(fixture.folder.resolve("log"));
    }
}
