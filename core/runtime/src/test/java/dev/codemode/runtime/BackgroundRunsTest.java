package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.common.ForwardingClient;
import dev.codemode.testing.Patience;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tools.jackson.databind.JsonNode;

/** Runs that are started with {@code wait_ms}. */
@Tag("stored")
class BackgroundRunsTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
      {"secrets": ["hunter2-hunter2"], "policy": [{"match": "up.drop", "action": "ask"}]}
      """);

    private static final String SCRIPT =
            "await up.write({n: 1}); console.log('key', 'hunter2-hunter2'); await up.read(); await up.write({n: 2}); return 7";
    private static final int LONG = 60_000;

    private final FakeTools up = GATEWAY.up;
    private final CompletableFuture<ToolResult> read = new CompletableFuture<>();

    @Test
    void aRunThatEndsInTimeHasItsUsualReply() throws InterruptedException {
        assertThat(execute(Map.of("code", "7", "wait_ms", LONG)).propertyNames())
                .containsExactly("ok", "run", "result", "index");
        assertThat(code(execute(Map.of("resume", "r_none", "wait_ms", 0)))).isEqualTo("INVALID_ARGUMENTS");
    }

    /** Without the id, a request that is sent again after the daemon's death would be carried out anew. */
    @Test
    void theClientHearsTheRunsIdHoweverBrieflyItWaits() throws InterruptedException {
        for (int round = 0; round < 5; round++) {
            List<String> heard = new CopyOnWriteArrayList<>();
            Client client = new ForwardingClient(() -> Client.NONE) {
                @Override
                public void onRun(String run) {
                    LockSupport.parkNanos(20_000_000);
                    heard.add(run);
                }
            };
            AgentTools.Response response = GATEWAY.codemode()
                    .agentTools()
                    .call(
                            "execute_code",
                            Json.parse("{\"code\": \"1\", \"wait_ms\": 0}"),
                            new AgentTools.Caller("brief", false, Approver.NOBODY, client));
            assertThat(heard)
                    .containsExactly(Json.parse(response.text()).path("run").stringValue());
        }
    }

    @Test
    void aSlowOneSaysWhatItHasLoggedAndIsCollectedFromAnotherSession() throws InterruptedException {
        String run = startAndHold(Map.of());
        AgentTools.Response running =
                GATEWAY.callTool("execute_code", Json.write(Map.of("resume", run, "code", SCRIPT, "wait_ms", 0)));
        assertThat(running.isError()).isFalse();
        assertThat(running.text()).contains("\"running\":true", "\"logs\":[\"key [redacted]\"]");
        assertThat(code(execute(Map.of("resume", run)))).isEqualTo("BUSY");
        assertThat(code(execute(Map.of("resume", run, "code", "8", "wait_ms", LONG))))
                .isEqualTo("BUSY");

        read.complete(ToolResult.ofText("read"));
        String question = Json.write(Map.of("resume", run, "wait_ms", LONG));
        JsonNode reply = Json.parse(GATEWAY.codemode().agentTools().call("execute_code", question));
        assertThat(reply.path("run").stringValue()).isEqualTo(run);
        assertThat(reply.at("/writes/up.write").intValue()).isEqualTo(2);
        assertThat(execute(Map.of("code", "$results[" + reply.path("index") + "]", "session", reply.path("session")))
                        .path("result")
                        .intValue())
                .isEqualTo(7);
        assertThat(Json.parse(GATEWAY.codemode().agentTools().call("execute_code", question)))
                .isEqualTo(reply);
        assertThat(up.received()).hasSize(3);
    }

    @Test
    void itCanBeCancelledButNotByAnotherUser() throws InterruptedException {
        String run = startAndHold(Map.of());
        AgentTools stranger =
                GATEWAY.codemode().as(new User("eve", User.Role.USER, false)).agentTools();
        for (String key : List.of("\"cancel\": true", "\"wait_ms\": 0")) {
            assertThat(stranger.call("execute_code", "{\"resume\": \"" + run + "\", " + key + "}"))
                    .contains("there is no run");
        }
        JsonNode reply = execute(Map.of("resume", run, "cancel", true));
        assertThat(code(reply)).isEqualTo("CANCELLED");
        assertThat(reply.at("/calls/0/args/n").intValue()).isOne();
        assertThat(read).isCancelled();
        assertThat(execute(Map.of("resume", run, "wait_ms", LONG))).isEqualTo(reply);
        assertThat(execute(Map.of("cancel", true)).toString()).contains("cancel needs resume");
    }

    @Test
    void aPersonCanCancelOneWhoseProcessHasDied() throws InterruptedException {
        String run = startAndHold(Map.of());
        GATEWAY.restart();
        assertThat(GATEWAY.codemode().runs().cancelInBackground(run)).isTrue();
        assertThat(code(execute(Map.of("resume", run, "wait_ms", LONG)))).isEqualTo("CANCELLED");
        assertThat(up.received()).hasSize(2);
    }

    @Test
    void itGoesOnAfterARestartAndRepeatsNoWrite() throws InterruptedException {
        String run = startAndHold(Map.of());
        GATEWAY.restart();
        JsonNode reply = execute(Map.of("resume", run, "wait_ms", LONG));
        assertThat(reply.path("result").intValue()).isEqualTo(7);
        assertThat(reply.path("warnings").toString()).contains("ended during " + run);
        assertThat(up.received()).containsExactly("write {\"n\":1}", "read {}", "read {}", "write {\"n\":2}");
    }

    @Test
    void severalThatAskAfterARestartAllGetTheOneResult() throws Exception {
        String run = startAndHold(Map.of());
        GATEWAY.restart();
        List<Future<JsonNode>> asking = new ArrayList<>();
        for (int n = 0; n < 20; n++) {
            asking.add(Detached.start(() -> execute(Map.of("resume", run, "wait_ms", LONG))));
            Thread.sleep(1);
        }
        assertThat(asking).map(Future::get).containsOnly(asking.getFirst().get());
        assertThat(asking.getFirst().get().path("result").intValue()).isEqualTo(7);
    }

    @Test
    void aDryRunIsStillOneAfterARestart() throws InterruptedException {
        String run = startAndHold(Map.of("dry_run", true, "code", "await up.read(); await up.write({n: 2})"));
        GATEWAY.restart();
        assertThat(execute(Map.of("resume", run, "wait_ms", LONG))
                        .at("/calls/0/state")
                        .stringValue())
                .isEqualTo("held");
        assertThat(up.received()).containsOnly("read {}");
    }

    @Test
    void aPauseIsReportedOnceAndThenResumed() throws InterruptedException {
        String run = execute(Map.of("code", "await up.write(); await up.drop(); return 7", "wait_ms", 0))
                .path("run")
                .stringValue();
        assertThat(code(execute(Map.of("resume", run, "wait_ms", LONG)))).isEqualTo("APPROVAL_REQUIRED");
        GATEWAY.codemode().runs().approve(run);
        assertThat(execute(Map.of("resume", run, "wait_ms", LONG))
                        .path("result")
                        .intValue())
                .isEqualTo(7);
        assertThat(up.received()).containsExactly("write {}", "drop {}");
    }

    @Test
    void itHasATimeLimitOfItsOwnToWhichTimeoutsPoint() throws InterruptedException {
        String endless = "await new Promise(done => setTimeout(done, 1e6))";
        assertThat(execute(Map.of("code", endless, "timeout_ms", 50))
                        .at("/error/hint")
                        .stringValue())
                .contains("wait_ms");
        assertThat(execute(Map.of("code", "1", "timeout_ms", 600_000))
                        .at("/error/hint")
                        .stringValue())
                .contains("wait_ms");
        assertThat(execute(Map.of("code", "1", "timeout_ms", 600_000, "wait_ms", LONG))
                        .has("result"))
                .isTrue();
        assertThat(execute(Map.of("code", endless, "timeout_ms", 50, "wait_ms", LONG))
                        .toString())
                .contains("TIMEOUT", "limits.backgroundTimeoutMs", "at most 3600000")
                .doesNotContain("wait_ms");
        try (TestGateway capped = new TestGateway("{\"limits\": {\"maxTimeoutMs\": 5000}}")) {
            assertThat(capped.callTool("execute_code", "{\"code\": \"1\", \"timeout_ms\": 6000, \"wait_ms\": 1}")
                            .text())
                    .contains("limits.backgroundTimeoutMs is 5000");
        }
    }

    /** Returns the run's id once it waits for its read. */
    private String startAndHold(Map<String, Object> more) throws InterruptedException {
        if (!more.containsKey("code")) {
            up.answerNext(CompletableFuture.completedFuture(ToolResult.ofText("written")));
        }
        up.answerNext(read);
        Map<String, Object> arguments = new HashMap<>(Map.of("code", SCRIPT, "wait_ms", 0));
        arguments.putAll(more);
        String run = execute(arguments).path("run").stringValue();
        Patience.await().until(() -> up.received().contains("read {}"));
        return run;
    }

    private static JsonNode execute(Map<String, Object> arguments) throws InterruptedException {
        return Json.parse(
                GATEWAY.callTool("execute_code", Json.write(arguments)).text());
    }

    private static String code(JsonNode reply) {
        return reply.at("/error/code").asString(reply.toString());
    }
}
