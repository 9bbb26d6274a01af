package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.sandbox.ErrorCode;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("stored")
class StaleReadTest {
    private static final FakeDisk DISK = new FakeDisk();

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"policy": [{"match": "disk.note", "action": "ask"}]}""", DISK.tools());

    /** Stamps three texts with the rate, and fails after the first unless it is told to go on. */
    private static final String STAMP = """
            const rate = await disk.read({path: 'rate'})
            for (const path of ['a', 'b', 'c']) {
              await disk.write({path, text: 'at ' + rate})
              if (!arg) throw new Error('halfway')
            }""";

    @Test
    void aReadOnWhichNoMadeWriteDependsIsMadeAgainAndOnlyOnce() {
        DISK.reset("a", "one", "b", "two");
        String start =
                "const a = await disk.read({path: 'a'}), b = await disk.read({path: 'b'}); await disk.write({path: 'a', text: a + '!'});";
        Reply failed = GATEWAY.run(start + "oops()");
        DISK.texts.put("b", "edited");

        Reply fixed = GATEWAY.resume(failed, start + "await disk.write({path: 'b', text: b + '!'})");

        assertThat(fixed.writes()).as(fixed.toString()).isEqualTo(Map.of("disk.write", 2));
        assertThat(fixed.warnings()).isEmpty();
        assertThat(DISK.calls)
                .containsExactly("read a", "read b", "write a=one!", "read a", "read b", "write b=edited!");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "await disk.write({path: 'log', text: 'looked'});"})
    void aScriptThatWasNotReadySucceedsOnceItsDataIsMended(String write) {
        DISK.reset("state", "busy");
        Reply failed = GATEWAY.run("const state = await disk.read({path: 'state'});" + write
                + "if (state != 'ready') throw new Error('not ready'); return state");
        DISK.texts.put("state", "ready");

        assertThat(result(GATEWAY.resume(failed))).isEqualTo("\"ready\"");
        assertThat(DISK.writes()).hasSize(write.isEmpty() ? 0 : 1);
    }

    @Test
    void aScriptDoesNotTakeItsOwnWriteForTheDataThatItStartedFrom() {
        DISK.reset("a", "old");
        String start = "const old = await disk.read({path: 'a'}); await disk.write({path: 'a', text: 'new'});";

        result(GATEWAY.resume(GATEWAY.run(start + "oops()"), start + "await disk.write({path: 'backup', text: old})"));

        assertThat(DISK.texts).containsEntry("backup", "old");
    }

    @Test
    void aListThatOnlyTheRunsOwnWritesHaveChangedIsNotStale() {
        DISK.reset("a", "", "b", "", "c", "");
        Reply failed =
                GATEWAY.run("for (const path of await disk.list()) { await disk.remove({path}); if (!arg) throw 1 }");

        result(goOn(failed, false));

        assertThat(DISK.writes()).containsExactly("remove a", "remove b", "remove c");
    }

    @Test
    void aListToWhichSomeoneHasAddedIsStaleAndARereadTakesTheNewItemIn() {
        DISK.reset("a", "", "b", "");
        Reply failed =
                GATEWAY.run("for (const title of await disk.list()) { await disk.open({title}); if (!arg) throw 1 }");
        DISK.texts.put("c", "");

        assertThat(goOn(failed, false).errorCode()).contains(ErrorCode.STALE_READ);
        result(goOn(failed, true));

        assertThat(DISK.writes()).containsExactly("open a", "open b", "open c");
    }

    @Test
    void aChangedReadThatOldAndNewWritesShareStopsTheRunOnceAndIsNamed() {
        Reply failed = failHalfwayAndChangeTheRate();

        Reply stopped = goOn(failed, false);
        assertThat(stopped.error().orElseThrow()).satisfies(error -> {
            assertThat(error.code()).isEqualTo(ErrorCode.STALE_READ);
            assertThat(error.message()).startsWith("disk.read({\"path\":\"rate\"}) no longer");
            assertThat(error.hint().orElseThrow()).contains("reread");
            assertThat(error.line()).hasValue(1);
        });
        assertThat(DISK.writes()).containsExactly("write a=at 1");

        assertThat(GATEWAY.resume(stopped).warnings())
                .singleElement()
                .asString()
                .contains("went ahead on the old answer");
        assertThat(DISK.writes()).containsExactly("write a=at 1", "write b=at 1", "write c=at 1");
    }

    @Test
    void aRereadGoesOnWithFreshDataAndNeitherItNorALaterResumeRepeatsAWrite() {
        Reply failed = failHalfwayAndChangeTheRate();

        assertThat(goOn(failed, true).warnings()).singleElement().asString().contains("not repeated", "\"at 2\"");
        GATEWAY.restart();
        assertThat(GATEWAY.resume(failed).warnings()).isEmpty();

        assertThat(DISK.writes()).containsExactly("write a=at 1", "write b=at 2", "write c=at 2");
    }

    @Test
    void aChangedReadOnWhichOnlyMadeWritesDependKeepsItsAnswer() {
        DISK.reset("rate", "1");
        String start = "const rate = await disk.read({path: 'rate'}); await disk.write({path: 'a', text: rate});";
        Reply failed = GATEWAY.run(start + "oops()");
        DISK.texts.put("rate", "2");

        assertThat(result(GATEWAY.resume(failed, start + "await disk.open({title: 'done'}); return rate")))
                .isEqualTo("\"1\"");
        assertThat(DISK.writes()).containsExactly("write a=1", "open done");
    }

    @Test
    void aScriptThatCannotBeSeenToItsEndIsTakenToDependOnTheChange() {
        DISK.reset("rate", "1");
        String start = "const rate = await disk.read({path: 'rate'}); await disk.write({path: 'a', text: rate});";
        Reply failed = GATEWAY.run(start + "oops()");
        DISK.texts.put("rate", "2");

        Reply stopped = GATEWAY.resume(
                failed,
                start
                        + "for (const path of (await disk.open({title: 't'})).labels) await disk.write({path, text: rate})");

        assertThat(stopped.errorCode()).contains(ErrorCode.STALE_READ);
    }

    @Test
    void aRequestWithAKeyNeverGoesAheadByItself() {
        DISK.reset("rate", "1");
        RunRequest request = RunRequest.of(
                        STAMP.replace("if (!arg) throw new Error('halfway')", "await disk.read({path: 'go'})"))
                .withKey("stamp");
        GATEWAY.run(request);
        DISK.texts.putAll(Map.of("rate", "2", "go", ""));

        for (int i = 0; i < 3; i++) {
            assertThat(GATEWAY.run(request).errorCode()).contains(ErrorCode.STALE_READ);
        }
        assertThat(DISK.writes()).hasSize(1);
    }

    @Test
    @Tag("slow")
    void aJobStopsAtAStaleReadUntilAPersonRetriesIt() throws InterruptedException {
        DISK.reset("rate", "1");
        GATEWAY.codemode()
                .snippets()
                .add(
                        "stamp.js",
                        STAMP.replace("if (!arg) throw new Error('halfway')", "await disk.read({path: 'go'})"),
                        Optional.empty());
        Jobs jobs = GATEWAY.codemode().jobs();
        String job = Json.text(jobs.submit("stamp", Json.object(), new JobOptions(0, 50, 0, 0), Optional.empty())
                .path("job"));
        try (Node _ = GATEWAY.codemode().startNode()) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> jobs.show(job).path("state").toString().contains("dead"));
            DISK.texts.putAll(Map.of("rate", "2", "go", ""));

            jobs.retry(job);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> jobs.show(job).path("state").toString().contains("dead"));
            assertThat(jobs.show(job).path("error").stringValue()).isEqualTo("STALE_READ");
            assertThat(DISK.writes()).hasSize(1);

            jobs.retry(job);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> jobs.show(job).path("state").toString().contains("done"));
        }
        assertThat(DISK.writes()).containsExactly("write a=at 1", "write b=at 1", "write c=at 1");
    }

    @Test
    void aRequestWithAKeyThatHasSucceededDoesNothingMoreWhenItIsSentAgain() {
        DISK.reset("a", "");
        RunRequest request = RunRequest.of("for (const title of await disk.list()) await disk.open({title})")
                .withKey("once");
        result(GATEWAY.run(request));
        DISK.texts.put("b", "");

        result(GATEWAY.run(request));

        assertThat(DISK.calls).containsExactly("list", "open a");
    }

    @Test
    void freshDataThatWouldChangeAnApprovedWriteStopsTheRunAndARereadAsksAgain() {
        DISK.reset("a", "one", "b", "two");
        Reply paused =
                GATEWAY.run("for (const on of ['a', 'b']) await disk.note({on, text: await disk.read({path: on})})");
        GATEWAY.codemode().runs().approve(paused.run());
        DISK.texts.put("b", "edited");

        assertThat(GATEWAY.resume(paused).error().orElseThrow().message())
                .startsWith("disk.read({\"path\":\"b\"}) no longer");
        assertThat(DISK.writes()).isEmpty();

        Reply again = GATEWAY.run(RunRequest.resuming(paused.run()).withReread(true));
        assertThat(again.pending()).singleElement().asString().contains("edited");
        assertThat(DISK.writes()).containsExactly("note a: one");
    }

    @Test
    void aReadAfterAMadeWriteSeesThatWriteAndNotWhatTheLookAheadSaw() {
        DISK.reset("a", "old");
        Reply paused = GATEWAY.run("""
        await disk.note({on: 1, text: 'start'})
        await disk.write({path: 'a', text: 'new'})
        if (arg) throw 1
        const text = await disk.read({path: 'a'})
        await disk.note({on: 1, text: 'end'})
        return text""");
        GATEWAY.codemode().runs().approve(paused.run());
        Reply failed = goOn(paused, false);

        assertThat(result(GATEWAY.run(RunRequest.resuming(failed.run()).withArgument(Json.parse("false")))))
                .isEqualTo("\"new\"");
    }

    @Test
    void theRunsTimeoutHoldsWhileReadsAreMadeAgain() {
        Reply failed = GATEWAY.run("await up.read(); await up.write(); oops()");
        CompletableFuture<ToolResult> never = new CompletableFuture<>();
        GATEWAY.up.answerNext(never);

        Reply resumed = GATEWAY.run(RunRequest.resuming(failed.run()).withTimeoutMs(1500));

        assertThat(resumed.error().orElseThrow().message())
                .startsWith("Making the earlier reads again took over 1500 ms");
        assertThat(never).isCancelled();
    }

    @Test
    void freshDataThatWouldAddToWhatADryRunShowedStopsTheRun() {
        DISK.reset("a", "");
        Reply dry = GATEWAY.run(RunRequest.of("for (const path of await disk.list()) await disk.remove({path})")
                .withDryRun(true));
        DISK.texts.put("precious", "");

        assertThat(GATEWAY.resume(dry).errorCode()).contains(ErrorCode.STALE_READ);
        result(GATEWAY.resume(dry));

        assertThat(DISK.writes()).containsExactly("remove a");
    }

    private static Reply failHalfwayAndChangeTheRate() {
        DISK.reset("rate", "1");
        Reply failed = GATEWAY.run(STAMP);
        DISK.texts.put("rate", "2");
        return failed;
    }

    private static Reply goOn(Reply earlier, boolean reread) {
        return GATEWAY.run(RunRequest.resuming(earlier.run())
                .withArgument(Json.parse("true"))
                .withReread(reread));
    }
}
