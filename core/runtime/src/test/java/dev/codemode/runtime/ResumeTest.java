package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.at;
import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.sandbox.ErrorCode;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

@Tag("stored")
class ResumeTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    private final FakeTools up = GATEWAY.up;

    @Test
    void aFailureListsItsWritesAndACorrectedScriptRepeatsNone() {
        Reply failed =
                GATEWAY.run("await up.read(); await Promise.all([1, 2, 2].map(n => up.write({n, k: 0}))); oops()");
        assertThat(at(failed, "/calls/0"))
                .isEqualTo("{\"tool\":\"up.write\",\"args\":{\"n\":1,\"k\":0},\"state\":\"done\"}");
        assertThat(failed.json().path("calls")).hasSize(3);
        assertThat(at(failed, "/error/hint")).contains("resume: \"" + failed.run() + "\"");

        Reply fixed = GATEWAY.resume(failed, """
                await tools.read()
                return (await Promise.all([3, 2, 2, 1].map(n => n == 3 ? up.put({n}) : up_write({k: 0, n})))).map(r => r.serial)
                """);
        assertThat(result(fixed)).isEqualTo("[6,3,4,2]");
        assertThat(fixed.warnings()).singleElement().asString().startsWith("Answers of up.write were reused");
        assertThat(up.received()).hasSize(6).filteredOn("read {}"::equals).hasSize(2);
    }

    @Test
    void theJournalIsCumulativeWhicheverRunIsNamedAndOutlivesTheGateway() {
        Reply first = GATEWAY.run("await up.write({n: 1}); throw 1");
        Reply second = GATEWAY.resume(first, "await up.write({n: 1}); await up.write({n: 2}); throw 2");
        assertThat(second.json().path("calls")).hasSize(2);
        GATEWAY.restart();
        assertThat(result(GATEWAY.resume(first, "for (const n of [1, 2, 3]) await up.write({n}); 'done'")))
                .isEqualTo("\"done\"");
        assertThat(up.received()).containsExactly("write {\"n\":1}", "write {\"n\":2}", "write {\"n\":3}");
    }

    @Test
    void randomValuesAndTimesInArgumentsMatchAgain() {
        String writes = """
                await up.write({id: crypto.randomUUID(), r: Math.random(), at: Date.now(), ms: 20})
                await new Promise(done => setTimeout(done, 5))
                await up.write({at: new Date()})
                """;
        assertThat(GATEWAY.resume(GATEWAY.run(writes + "throw 1"), writes).ok()).isTrue();
        assertThat(up.received()).hasSize(2);
    }

    @Test
    void aFailedCallIsTriedAgainButAWriteThatTookTwoTriesIsNot() {
        up.failNext();
        assertThat(GATEWAY.resume(GATEWAY.run("await up.write()")).ok()).isTrue();
        assertThat(up.received()).hasSize(2);

        up.reset();
        up.failNext();
        String retrying = "try { await up.write() } catch { await up.write() }";
        assertThat(GATEWAY.resume(GATEWAY.run(retrying + "; throw 1"), retrying).ok())
                .isTrue();
        assertThat(up.received()).hasSize(2);
    }

    @Test
    void aWriteThatIsLeftOutIsAWarning() {
        Reply resumed = GATEWAY.resume(GATEWAY.run("await up.write({n: 1}); throw 1"), "2");
        assertThat(resumed.warnings()).singleElement().asString().contains("up.write({\"n\":1})");
    }

    @Test
    void changedWritesStopTheRunOnceAndShowBoth() {
        Reply failed = GATEWAY.run("for (const to of 'ab') await up.write({to, text: 'Helo'}); throw 1");
        Reply stopped =
                GATEWAY.resume(failed, "for (const to of 'ab') try { await up.write({to, text: 'Hello'}) } catch {}");
        assertThat(stopped.errorCode()).contains(ErrorCode.CHANGED_WRITE);
        assertThat(at(stopped, "/error/message")).contains("Helo", "Hello");
        assertThat(up.received()).hasSize(2);

        assertThat(GATEWAY.resume(stopped).warnings()).hasSize(2);
        assertThat(up.received()).hasSize(4);
    }

    @Test
    void aNewWriteBesideRepeatedOnesIsNotAChange() {
        Reply failed = GATEWAY.run("await up.write({n: 1}); throw 1");
        assertThat(GATEWAY.resume(failed, "Promise.all([up.write({n: 0}), up.write({n: 1})])")
                        .ok())
                .isTrue();
        assertThat(up.received()).containsExactly("write {\"n\":1}", "write {\"n\":0}");
    }

    @Test
    void aWriteWithoutAnAnswerIsNeverSentAgain() {
        up.loseNext();
        Reply lost = GATEWAY.run("try { await up.write() } catch { await up.write() }");
        assertThat(lost.errorCode()).contains(ErrorCode.OUTCOME_UNKNOWN);
        assertThat(at(lost, "/calls")).isEqualTo("[{\"tool\":\"up.write\",\"args\":{},\"state\":\"unknown\"}]");
        assertThat(result(GATEWAY.resume(lost, "up.write().catch(e => e.code)")))
                .isEqualTo("\"OUTCOME_UNKNOWN\"");
        assertThat(up.received()).hasSize(1);
    }

    @Test
    void unlessItIsIdempotent() {
        up.loseNext();
        Reply again = GATEWAY.resume(GATEWAY.run("await up.put(); throw 1"));
        assertThat(at(again, "/calls")).isEqualTo("[{\"tool\":\"up.put\",\"args\":{},\"state\":\"done\"}]");
        GATEWAY.resume(again);
        assertThat(up.received()).hasSize(2);
    }

    @Test
    void aWriteCutShortByTheTimeoutIsUnknown() {
        CompletableFuture<ToolResult> never = new CompletableFuture<>();
        up.answerNext(never);
        Reply timedOut = GATEWAY.run(RunRequest.of("await up.write()").withTimeoutMs(1500));
        assertThat(timedOut.errorCode()).contains(ErrorCode.TIMEOUT);
        assertThat(at(timedOut, "/calls/0/state")).isEqualTo("unknown");
        assertThat(never).isCancelled();
    }

    @Test
    void onlyOneOfAChainRunsAtATime() {
        Reply failed = GATEWAY.run("throw 1");
        CompletableFuture<ToolResult> held = new CompletableFuture<>();
        up.answerNext(held);
        var running = CompletableFuture.supplyAsync(() -> GATEWAY.resume(failed, "up.write()"));
        await().forever().until(() -> !up.received().isEmpty());
        assertThat(GATEWAY.resume(failed).errorCode()).contains(ErrorCode.BUSY);
        assertThat(GATEWAY.codemode().runs().list(1).at("/0/state").stringValue())
                .isEqualTo("running");
        held.complete(ToolResult.of(Json.object()));
        assertThat(running.join().ok()).isTrue();
    }

    @Test
    void aDryRunReadsAndOnlyListsItsWrites() {
        Reply dry = GATEWAY.run(RunRequest.of("[(await up.read()).serial, await up.write({n: 1})]")
                .withDryRun(true));
        assertThat(result(dry)).isEqualTo("[1,null]");
        assertThat(at(dry, "/calls")).isEqualTo("[{\"tool\":\"up.write\",\"args\":{\"n\":1},\"state\":\"held\"}]");
        assertThat(up.received()).containsExactly("read {}");
        assertThat(result(GATEWAY.resume(dry))).isEqualTo("[2,{\"n\":1,\"serial\":3}]");
    }

    @Test
    void aRunIsShownWithItsCalls() {
        Reply reply = GATEWAY.run(RunRequest.of("await up.write(arg)\nawait up.read({fail: 1})")
                .withArgument(Json.object().put("n", 1)));
        JsonNode run = GATEWAY.codemode().runs().show(reply.run());
        assertThat(run.path("arg").toString()).isEqualTo("{\"n\":1}");
        assertThat(run.at("/error/code").stringValue()).isEqualTo("TOOL_ERROR");
        assertThat(run.path("calls")
                        .valueStream()
                        .map(call ->
                                call.path("line") + " " + call.path("state").stringValue()))
                .containsExactly("1 done", "2 failed");
    }
}
