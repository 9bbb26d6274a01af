package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

/** What a person can find out about runs, and stop. */
@Tag("stored")
class RunReportsTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"secrets": ["hunter2-hunter2"], "policy": [{"match": "up.drop", "action": "ask"}]}
            """);

    private final Runs runs = GATEWAY.codemode().runs();

    @Test
    void eachConditionNarrowsTheListAndPagesFollowOneAnother() throws InterruptedException {
        GATEWAY.codemode().snippets().add("Find-Me.js", "up.read({})", Optional.empty());
        GATEWAY.skip(Duration.ofHours(1));
        String first = GATEWAY.run(RunRequest.of("up.send_mail({})").withIntent("Greet 100% of Zürich"))
                .run();
        RunFilter these = RunFilter.ALL.withSince(startOf(first));
        String failed =
                GATEWAY.run("await up.read({}); throw new Error('no greeting')").run();
        String waiting = GATEWAY.run("up.drop({})").run();
        GATEWAY.skip(Duration.ofMinutes(1));
        String last = GATEWAY.run("snippets.find_me()").run();

        assertThat(found(these)).containsExactly(last, waiting, failed, first);
        assertThat(found(these.withBefore(waiting))).containsExactly(failed, first);
        assertThat(found(these.withUntil(startOf(last)).withTool("up"))).containsExactly(waiting, failed, first);
        assertThat(found(these.withState("failed"))).containsExactly(failed);
        assertThat(found(these.withState("waiting"))).containsExactly(waiting);
        assertThat(found(these.withTool("up.read"))).containsExactly(last, failed);
        assertThat(found(these.withTool("up.send-mail"))).containsExactly(first);
        assertThat(found(these.withTool("up.send_mail"))).containsExactly(first);
        assertThat(found(these.withSnippet("find_me"))).containsExactly(last);
        assertThat(found(these.withWords("GREET"))).containsExactly(failed, first);
        assertThat(found(these.withWords(" zürich  0% send_mail "))).containsExactly(first);
        assertThat(found(these.withWords(waiting))).containsExactly(waiting);
        assertThat(Stream.of(
                        these.withWords("G%t"),
                        these.withWords("Gr_et"),
                        these.withWords("' or 1=1 --"),
                        these.withTool("u_"),
                        these.withUser("ada"),
                        these.withState("running")))
                .allMatch(filter -> found(filter).isEmpty());
        assertThat(runs.summary(last).toString()).contains("\"tools\":{\"up.read\":1},\"snippets\":[\"Find-Me\"]");
        assertThatThrownBy(() -> found(these.withState("odd"))).hasMessageStartingWith("a run's state is one of");
        assertThatThrownBy(() -> found(these.withWords("a ".repeat(11)))).hasMessageContaining("at most 10 words");
    }

    @Test
    void aUserFindsAndStopsOnlyTheirOwn() {
        String run = GATEWAY.run("'only mine'").run();
        Runs bobs = GATEWAY.codemode().as(new User("bob", User.Role.USER, true)).runs();

        assertThat(bobs.find(RunFilter.ALL.withWords("only mine"), 10)).isEmpty();
        assertThatThrownBy(() -> bobs.summary(run)).isInstanceOf(NotFoundException.class);
        assertThatThrownBy(() -> bobs.outline(run, 0)).isInstanceOf(NotFoundException.class);
        assertThatThrownBy(() -> bobs.stop(run)).isInstanceOf(NotFoundException.class);
    }

    @Test
    void theJournalKeepsTheLineHintLogsAndResultWithoutSecrets() {
        Reply failed = GATEWAY.run("console.log('hunter2-' + 'hunter2')\nawait up.add({a: 'x'})");
        Reply mended = GATEWAY.resume(failed, "['hunter2-' + 'hunter2']");

        JsonNode shown = runs.show(failed.run());
        assertThat(shown.at("/error/line").intValue()).isEqualTo(2);
        assertThat(Json.text(shown.at("/error/hint"))).contains("a: number");
        assertThat(shown.path("logs")).hasToString("[\"[redacted]\"]");
        assertThat(Json.text(shown.path("resumedAs"))).isEqualTo(mended.run());
        assertThat(shown.path("chain").findValuesAsString("state")).containsExactly("failed", "ok");
        assertThat(runs.show(mended.run()).path("result")).hasToString("[\"[redacted]\"]");
        assertThat(found(RunFilter.ALL.withWords("hunter2-hunter2"))).isEmpty();
    }

    @Test
    void aHugeResultComesFromTheHistoryAndAHugeLogKeepsItsEnd() {
        String run = GATEWAY.run("for (let i = 0; i < 700; i++) console.log(String(i).padEnd(999)); 'x'.repeat(600000)")
                .run();

        JsonNode shown = runs.show(run);

        assertThat(Json.text(shown.path("result"))).hasSize(600_000);
        assertThat(Json.text(shown.at("/logs/0"))).isEqualTo("… 200 earlier lines are not kept");
        assertThat(Json.text(shown.at("/logs/500"))).startsWith("699");
    }

    @Test
    void anOutlineLeavesOutLargeValuesButForTheCallThatIsAskedFor() {
        String run = GATEWAY.run("await up.read({}); await up.read({text: 'x'.repeat(5000)})")
                .run();

        assertThat(runs.outline(run, 0).at("/calls/0").propertyNames()).contains("args", "result");
        assertThat(runs.outline(run, 0).at("/calls/1").propertyNames())
                .contains("argsBytes", "resultBytes")
                .doesNotContain("args", "result");
        assertThat(runs.outline(run, 2)).isEqualTo(runs.show(run));
    }

    @Test
    void aSlowReadShowsAsInFlightAndItsRunCanBeStopped() throws InterruptedException {
        Future<Reply> reply = Detached.start(() -> GATEWAY.run("await up.write({})\nawait up.read({ms: 600000})"));
        RunFilter running = RunFilter.ALL.withState("running");
        await().until(() -> found(running).size() == 1
                && runs.show(found(running).getFirst()).at("/calls/1").has("inFlight"));
        String run = found(running).getFirst();
        assertThat(runs.show(run).at("/calls/1").toString()).contains("\"tool\":\"up.read\"", "\"line\":2");

        assertThat(runs.stop(run)).isTrue();

        assertThat(Detached.await(reply).errorCode()).contains(ErrorCode.CANCELLED);
        assertThat(runs.show(run).path("calls")).hasSize(2).noneMatch(call -> call.has("inFlight"));
        assertThat(runs.stop(run)).isFalse();
    }

    @Test
    void theTokensSavedAreNetOfAllThatAModelWroteAndRead() throws InterruptedException {
        long before = tokensSaved();
        GATEWAY.run("await up.read({text: 'x'.repeat(40000)}); 'no model asked for this'");
        assertThat(tokensSaved()).isEqualTo(before);

        int declared = GATEWAY.callTool("get_tool_definitions", "{}").text().length();
        int replied = GATEWAY.callTool("execute_code", "{\"code\": \"throw new Error('word '.repeat(3000))\"}")
                .text()
                .length();
        long spent = before - tokensSaved();
        assertThat(spent).isBetween((declared + replied) / 4L, (declared + replied + 100) / 4L);

        GATEWAY.callTool("execute_code", "{\"code\": \"await up.read({text: 'x'.repeat(40000)}); 1\"}");
        assertThat(tokensSaved() + spent - before).isBetween(19_900L, 20_000L);
    }

    private long tokensSaved() {
        return runs.savings(2)
                .valueStream()
                .mapToLong(day -> day.path("tokens").longValue())
                .sum();
    }

    private Instant startOf(String run) {
        return Instant.parse(Json.text(runs.summary(run).path("startedAt")));
    }

    private List<String> found(RunFilter filter) {
        return runs.find(filter, 10).findValuesAsString("run");
    }
}
