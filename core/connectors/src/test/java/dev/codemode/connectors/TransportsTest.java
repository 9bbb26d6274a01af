package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.ToolCall;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real servers, made with the official SDKs. */
@Tag("slow")
class TransportsTest {
    private static final String EVERYTHING = "node_modules/@modelcontextprotocol/server-everything/dist/index.js";

    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    private final HelpfulClient client = new HelpfulClient("one");

    @ParameterizedTest
    @ValueSource(strings = {"stdio", "streamableHttp", "sse"})
    void aClassicServerIsFoundOnEachTransportAndReachesTheClient(String transport) throws Exception {
        fixture.client = client;
        Upstream up = transport.equals("stdio")
                ? fixture.upstream("{'command': 'node', 'args': ['%s']}", SourceFixture.CHECKOUT.resolve(EVERYTHING))
                : fixture.upstream(
                        "{'url': '%s'}",
                        fixture.serve("--import", "./testing/fixtures/on-loopback.mjs", EVERYTHING, transport)
                                + (transport.equals("sse") ? "/sse" : "/mcp"));

        assertThat(fixture.call(up, "echo", "{'message': 'größe 世界'}").text()).contains("größe 世界");
        await().until(() -> SourceFixture.names(up).contains("trigger-sampling-request"));
        assertThat(fixture.call(up, "trigger-sampling-request", "{'prompt': 'hi'}")
                        .text())
                .contains("sampled");
        assertThat(fixture.call(up, "trigger-elicitation-request", "{}").text()).contains("Ada");
        assertThat(fixture.call(up, "get-roots-list", "{}").text()).contains("file:///project");
        fixture.call(up, "trigger-long-running-operation", "{'duration': 0.1, 'steps': 2}");
        assertThat(client.heard()).containsSubsequence("progress 1", "progress 2");

        if (transport.equals("stdio")) {
            assertThat(fixture.call(up, "simulate-research-query", "{'topic': 'tides', 'ambiguous': true}")
                            .text())
                    .contains("Research Report: tides");
        }
        String uri = fixture.call(up, "list_resources", "{}")
                .structured()
                .orElseThrow()
                .at("/0/uri")
                .stringValue();
        assertThat(fixture.call(up, "read_resource", "{'uri': '" + uri + "'}")
                        .structured()
                        .orElseThrow()
                        .at("/0/text")
                        .stringValue())
                .isNotEmpty();
        assertThat(fixture.call(up, "list_prompts", "{}").text()).contains("args-prompt");
        assertThat(fixture.call(up, "get_prompt", "{'name': 'args-prompt', 'arguments': {'city': 'Oslo'}}")
                        .text())
                .contains("Oslo");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aModernServerIsFoundAsksInRoundsAndAnnouncesNewTools(boolean http) throws Exception {
        fixture.client = client;
        Upstream up = http
                ? fixture.upstream(
                        "{'url': '%s', 'pollMs': 3600000}", fixture.serve("testing/fixtures/modern.mjs", "--http"))
                : fixture.upstream(
                        "{'command': 'node', 'args': ['%s/testing/fixtures/modern.mjs'], 'pollMs': 3600000}",
                        SourceFixture.CHECKOUT);

        assertThat(fixture.call(up, "echo", "{'region': ' größe\\n'}").text()).isEqualTo("{\"region\":\" größe\\n\"}");
        assertThat(fixture.call(up, "greet", "{}").text()).isEqualTo("{\"hello\":\"Ada\"}");
        fixture.call(up, "grow", "{}");
        await().until(() -> SourceFixture.names(up).contains("grown"));
    }

    @Test
    void aQuestionThatCouldBeAboutTwoClientsCallsGoesToNeither() throws Exception {
        fixture.client = client;
        Upstream up =
                fixture.upstream("{'command': 'node', 'args': ['%s']}", SourceFixture.CHECKOUT.resolve(EVERYTHING));
        await().atMost(Duration.ofMinutes(1))
                .until(() -> SourceFixture.names(up).contains("trigger-sampling-request"));
        HelpfulClient other = new HelpfulClient("other");
        CountDownLatch sent = new CountDownLatch(1);
        ToolCall slow = new ToolCall(
                SourceFixture.tool(up, "trigger-long-running-operation"),
                SourceFixture.json("{'duration': 600, 'steps': 1}"),
                other,
                sent::countDown);
        var _ = Detached.start(() -> up.source().call(slow));
        sent.await();

        assertThat(fixture.call(up, "trigger-sampling-request", "{'prompt': 'private'}")
                        .text())
                .contains("several clients");
        assertThat(Stream.concat(client.heard().stream(), other.heard().stream()))
                .doesNotContain("sampling/createMessage");
    }
}
