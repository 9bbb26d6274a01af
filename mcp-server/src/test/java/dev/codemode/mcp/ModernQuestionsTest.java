package dev.codemode.mcp;

import static dev.codemode.mcp.Messages.CAN_ELICIT;
import static dev.codemode.mcp.Messages.errorIn;
import static dev.codemode.mcp.Messages.modern;
import static dev.codemode.mcp.Messages.outcomeIn;
import static dev.codemode.mcp.Messages.script;
import static dev.codemode.mcp.Messages.withProgressToken;
import static dev.codemode.mcp.TestGateway.UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A modern client is asked by the response to its call, and answers by making the call again. */
@ExtendWith(TestGateway.class)
@ParameterizedClass
@EnumSource(TestClient.Transport.class)
class ModernQuestionsTest {
    @AutoClose
    private final TestClient client;

    ModernQuestionsTest(TestClient.Transport transport) throws IOException {
        client = transport.connect();
    }

    @Test
    void theRunWaitsForEachAnswerAndRepeatsNoWrite() throws InterruptedException {
        String code = "await up.write(); return [await up.ask({message: 'A?'}), await up.ask({message: 'B?'})]";
        JsonNode first = start(code);
        assertThat(first.at("/result/resultType").stringValue()).isEqualTo("input_required");
        assertThat(first.at("/result/inputRequests"))
                .singleElement()
                .hasToString("{\"method\":\"elicitation/create\",\"params\":{\"message\":\"A?\"}}");
        JsonNode second = client.call("tools/call", answering(first, code, "accept"));
        JsonNode last = client.call("tools/call", answering(second, code, "decline"));
        assertThat(last.at("/result/resultType").stringValue()).isEqualTo("complete");
        assertThat(outcomeIn(last)).isEqualTo("[{\"action\":\"accept\"},{\"action\":\"decline\"}]");
        assertThat(UP.events).containsExactly("write");
    }

    @Test
    void aStateIsGoodForOneRequestOfTheSameCall() throws InterruptedException {
        String refusal = "-32602 The requestState is used up, expired, or not of this call.";
        String code = "up.remove({id: 7})";
        JsonNode paused = start(code);
        assertThat(errorIn(client.call("tools/call", answering(paused, "up.remove({id: 8})", "accept"))))
                .startsWith(refusal);
        assertThat(errorIn(client.call(
                        "tools/call", answering(paused, code, "accept").put("requestState", "other"))))
                .startsWith(refusal);
        assertThat(UP.events).isEmpty();

        assertThat(outcomeIn(client.call("tools/call", answering(paused, code, "accept"))))
                .isEqualTo("\"done\"");
        assertThat(errorIn(client.call("tools/call", answering(paused, code, "accept"))))
                .startsWith(refusal);
        assertThat(UP.events).containsExactly("remove");
    }

    @Test
    void aQuestionThatGoesUnansweredIsAskedAgain() throws InterruptedException {
        String code = "up.remove()";
        JsonNode paused = start(code);
        JsonNode again =
                client.call("tools/call", answering(paused, code, "accept").without("inputResponses"));
        assertThat(again.at("/result/inputRequests")).isEqualTo(paused.at("/result/inputRequests"));
        assertThat(outcomeIn(client.call("tools/call", answering(again, code, "decline"))))
                .isEqualTo("DENIED");
    }

    @Test
    void eachRequestSaysForItselfWhetherItsClientCanBeAsked() throws InterruptedException {
        client.call("tools/list", modern(Json.object(), CAN_ELICIT));
        assertThat(outcomeIn(client.call("tools/call", modern(script("up.remove()")))))
                .isEqualTo("APPROVAL_REQUIRED");
    }

    @Test
    void progressGoesToTheRequestThatIsOpenUnderItsOwnToken() throws InterruptedException {
        String code = "await up.ask(); return up.report()";
        JsonNode paused = client.call("tools/call", withProgressToken(modern(script(code), CAN_ELICIT), "first"));
        JsonNode progress = client.call("tools/call", withProgressToken(answering(paused, code, "accept"), "second"));
        assertThat(progress.at("/params/progressToken").stringValue()).isEqualTo("second");
        assertThat(outcomeIn(client.next())).isEqualTo("\"reported\"");
    }

    private JsonNode start(String code) throws InterruptedException {
        return client.call("tools/call", modern(script(code), CAN_ELICIT));
    }

    private static ObjectNode answering(JsonNode paused, String code, String action) {
        ObjectNode params =
                modern(script(code), CAN_ELICIT).set("requestState", paused.requiredAt("/result/requestState"));
        for (String key : paused.at("/result/inputRequests").propertyNames()) {
            params.withObjectProperty("inputResponses").putObject(key).put("action", action);
        }
        return params;
    }
}
