package dev.codemode.mcp;

import static dev.codemode.mcp.Messages.errorIn;
import static dev.codemode.mcp.Messages.modern;
import static dev.codemode.mcp.Messages.outcomeIn;
import static dev.codemode.mcp.Messages.replyIn;
import static dev.codemode.mcp.Messages.script;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Patience;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Calls that take long: their progress, and tasks in both revisions. */
@ExtendWith(TestGateway.class)
@ParameterizedClass
@EnumSource(TestClient.Transport.class)
class LongCallsTest {
    private static final String TAKES_TASKS =
            "{\"elicitation\": {}, \"extensions\": {\"io.modelcontextprotocol/tasks\": {}}}";
    private static final String ASKS_LATE = "console.log('begun'); await up.wait(); return up.remove()";

    @AutoClose
    private final TestClient client;

    LongCallsTest(TestClient.Transport transport) throws IOException {
        client = transport.connect();
    }

    @Test
    void progressComesWhileNoToolReportsAny() throws InterruptedException {
        client.initialize("{}");
        client.request(
                "tools/call",
                Messages.withProgressToken(
                        script("await up.report(); console.log('half'); return up.wait()"), "token"));
        JsonNode beat = client.next().path("params");
        while (!Json.text(beat.path("message")).endsWith("half")) {
            beat = client.next().path("params");
        }
        assertThat(beat.path("progress").doubleValue()).isStrictlyBetween(1.0, 1.1);
        assertThat(beat.path("total").intValue()).isEqualTo(2);
        TestGateway.UP.release();
        JsonNode response = client.next();
        while (!response.has("id")) {
            response = client.next();
        }
        assertThat(beat.path("message").stringValue())
                .isEqualTo(replyIn(response).path("run").stringValue() + " is running: half");
    }

    @Test
    void aQuestionWaitsForTheNextRequestThatWaitsForTheRun() throws InterruptedException {
        client.initialize(Messages.CAN_ELICIT);
        ObjectNode call = script(ASKS_LATE);
        call.withObjectProperty("arguments").put("wait_ms", 0);
        String run = replyIn(client.call("tools/call", call)).path("run").stringValue();
        TestGateway.UP.release();
        call.putObject("arguments").put("resume", run).put("wait_ms", 60_000);
        assertThat(outcomeIn(client.answer(client.call("tools/call", call), "{\"action\": \"accept\"}")))
                .isEqualTo("\"done\"");
    }

    @Test
    void aClassicTaskAsksItsQuestionsThroughTheRequestForItsResult() throws InterruptedException {
        client.initialize(Messages.CAN_ELICIT);
        assertThat(client.call("tools/list", Json.object())
                        .at("/result/tools")
                        .valueStream()
                        .filter(tool -> tool.has("execution")))
                .map(tool -> tool.path("name").stringValue())
                .contains("execute_code")
                .doesNotContain("get_tool_definitions");
        ObjectNode task = startClassic(ASKS_LATE);
        TestGateway.UP.release();
        Patience.await().until(() -> statusOf(client.call("tasks/get", task)).equals("input_required"));
        JsonNode question = client.call("tasks/result", task);
        assertThat(question.at("/params/_meta").findValue("taskId")).isEqualTo(task.path("taskId"));
        assertThat(outcomeIn(client.answer(question, "{\"action\": \"accept\"}")))
                .isEqualTo("\"done\"");
        assertThat(statusOf(client.call("tasks/get", task))).isEqualTo("completed");
        assertThat(errorIn(client.call("tasks/cancel", task))).startsWith("-32602");
    }

    @Test
    void aClassicTaskCanFailOrBeCancelled() throws InterruptedException {
        client.initialize("{}");
        ObjectNode failing = startClassic("oops()");
        assertThat(outcomeIn(client.call("tasks/result", failing))).isEqualTo("SCRIPT_ERROR");
        assertThat(client.call("tasks/get", failing).toString()).contains("\"failed\"", "oops");
        assertThat(statusOf(
                        client.call("tasks/cancel", startClassic("await new Promise(done => setTimeout(done, 1e6))"))))
                .isEqualTo("cancelled");
        assertThat(errorIn(client.call("tasks/get", Json.object().put("taskId", "r_none"))))
                .startsWith("-32602");
    }

    @Test
    void aSlowModernCallBecomesATaskWhoseQuestionsArePolledFor() throws InterruptedException {
        JsonNode created = client.call("tools/call", modern(script(ASKS_LATE), TAKES_TASKS))
                .path("result");
        assertThat(created.path("resultType").stringValue()).isEqualTo("task");
        ObjectNode task = modern(Json.object().set("taskId", created.path("taskId")), TAKES_TASKS);
        assertThat(errorIn(client.call("tasks/get", modern(task.deepCopy())))).startsWith("-32021");
        TestGateway.UP.release();
        JsonNode asking = Patience.await()
                .until(
                        () -> client.call("tasks/get", task),
                        answer -> statusOf(answer).equals("input_required"));
        ObjectNode update = task.deepCopy();
        update.putObject("inputResponses")
                .putObject(asking.at("/result/inputRequests")
                        .propertyNames()
                        .iterator()
                        .next())
                .put("action", "accept");
        assertThat(client.call("tasks/update", update).has("result")).isTrue();
        JsonNode ended = Patience.await()
                .until(
                        () -> client.call("tasks/get", task),
                        answer -> statusOf(answer).equals("completed"));
        assertThat(outcomeIn(ended.path("result"))).isEqualTo("\"done\"");
        assertThat(outcomeIn(client.call("tools/call", modern(script("7"), TAKES_TASKS))))
                .isEqualTo("7");
    }

    private ObjectNode startClassic(String code) throws InterruptedException {
        JsonNode task = client.call("tools/call", script(code).set("task", Json.object()))
                .at("/result/task");
        assertThat(task.path("status").stringValue()).isEqualTo("working");
        return Json.object().set("taskId", task.path("taskId"));
    }

    private static String statusOf(JsonNode response) {
        return response.at("/result/status").asString(response.toString());
    }
}
