package dev.codemode.mcp;

import static dev.codemode.mcp.Messages.CAN_ELICIT;
import static dev.codemode.mcp.Messages.outcomeIn;
import static dev.codemode.mcp.Messages.replyIn;
import static dev.codemode.mcp.TestGateway.UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** A classic client is asked by a request of the server's own. */
@ExtendWith(TestGateway.class)
@ParameterizedClass
@EnumSource(TestClient.Transport.class)
class ClassicQuestionsTest {
    @AutoClose
    private final TestClient client;

    ClassicQuestionsTest(TestClient.Transport transport) throws IOException {
        client = transport.connect();
    }

    @ParameterizedTest
    @CsvSource({"accept, '\"done\"', 1", "decline, DENIED, 0", "cancel, APPROVAL_REQUIRED, 0"})
    void approvalIsAskedWithTheExactArgumentsAndOnlyAcceptingSendsTheCall(String action, String outcome, int sent)
            throws InterruptedException {
        client.initialize(CAN_ELICIT);
        JsonNode question = client.execute("up.remove({id: 7})");
        assertThat(Rpc.method(question)).isEqualTo("elicitation/create");
        assertThat(question.path("params")).isEqualTo(Json.parse("""
                {"mode": "form", "message": "Allow a script to call up.remove with these arguments?\\n{\\"id\\":7}",
                 "requestedSchema": {"type": "object", "properties": {"rest":
                  {"type": "boolean", "title": "Also allow these tools for the rest of this run", "default": false}}}}
                """));
        assertThat(outcomeIn(client.answer(question, "{\"action\": \"" + action + "\"}")))
                .isEqualTo(outcome);
        assertThat(UP.events).hasSize(sent);
    }

    @Test
    void oneDialogShowsAllOfAScriptsWritesAndCanAllowTheRest() throws InterruptedException {
        client.initialize(CAN_ELICIT);
        JsonNode question = client.execute(
                "await up.remove({id: 7}); for (const _ of await up.remove({id: 8})) await up.remove({id: 9}); 'all'");
        assertThat(question.at("/params/message").stringValue()).startsWith("""
                Allow a script to make these 2 calls?
                up.remove, 2 times
                  1. {"id":7}
                  2. {"id":8}
                The look-ahead was cut short""");
        assertThat(outcomeIn(client.answer(question, "{\"action\": \"accept\", \"content\": {\"rest\": true}}")))
                .isEqualTo("\"all\"");
        assertThat(UP.events).hasSize(2 + "done".length());
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "{\"elicitation\": {\"url\": {}}}"})
    void aClientWithoutFormsIsNotAskedAndTheRunPauses(String capabilities) throws InterruptedException {
        client.initialize(capabilities);
        assertThat(outcomeIn(client.execute("up.remove()"))).isEqualTo("APPROVAL_REQUIRED");
    }

    @Test
    void aDialogThatFailsPausesTheRun() throws InterruptedException {
        client.initialize(CAN_ELICIT);
        JsonNode question = client.execute("up.remove()");
        client.send(Rpc.error(question.path("id"), new RpcException(-1, "No window")));
        assertThat(outcomeIn(client.next())).isEqualTo("APPROVAL_REQUIRED");
    }

    @Test
    void anAnswerToNoOpenQuestionApprovesNothing() throws InterruptedException {
        client.initialize(CAN_ELICIT);
        JsonNode question = client.execute("up.remove()");
        long other = question.path("id").longValue() + 1;
        client.send(Json.parse("{\"id\": " + other + ", \"result\": {\"action\": \"accept\"}}"));
        assertThat(outcomeIn(client.answer(question, "{\"action\": \"decline\"}")))
                .isEqualTo("DENIED");
    }

    @Test
    void aToolsQuestionReachesTheClientAndItsAnswerOrRefusalTheTool() throws InterruptedException {
        client.initialize(CAN_ELICIT);
        JsonNode question = client.execute("up.ask({message: 'Who?'})");
        assertThat(question.path("params")).hasToString("{\"message\":\"Who?\"}");
        assertThat(outcomeIn(client.answer(question, "{\"action\": \"accept\", \"content\": {\"n\": 1}}")))
                .isEqualTo("{\"action\":\"accept\",\"content\":{\"n\":1}}");

        JsonNode second = client.execute("up.ask({message: 'Why?'})");
        client.send(Rpc.error(second.path("id"), new RpcException(-1, "No window")));
        assertThat(replyIn(client.next()).at("/error/message").stringValue()).contains("No window");
    }

    @Test
    void aToolLearnsWhatTheClientCanBeAsked() throws InterruptedException {
        client.initialize("{\"sampling\": {\"tools\": {}}, \"elicitation\": {\"form\": {}}, \"experimental\": {}}");
        assertThat(outcomeIn(client.execute("up.abilities()")))
                .isEqualTo("{\"elicitation\":{\"form\":{}},\"sampling\":{\"tools\":{}}}");
    }
}
