package dev.codemode.mcp;

import static dev.codemode.mcp.Messages.CAN_ELICIT;
import static dev.codemode.mcp.Messages.errorIn;
import static dev.codemode.mcp.Messages.modern;
import static dev.codemode.mcp.Messages.script;
import static dev.codemode.mcp.TestGateway.UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Rpc;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import tools.jackson.databind.JsonNode;

@ExtendWith(TestGateway.class)
class StdioServerTest {
    @AutoClose
    private final StdioTestClient client = new StdioTestClient();

    StdioServerTest() throws IOException {}

    @Test
    void aLineThatIsNoMessageAndHasNoIdIsPassedOverInSilence() throws IOException {
        client.write("junk\n\n \r\n7\n[]\n{}\n{\"id\": 1, \"method\": \"ping\"}\r\n");
        client.close();
        assertThat(client.incoming).singleElement().hasToString("{\"jsonrpc\":\"2.0\",\"id\":1,\"result\":{}}");
    }

    @Test
    void aBrokenLineWhoseIdCanBeReadIsRefusedUnderThatId() throws InterruptedException {
        client.write("{\"id\": 5, \"method\": \"ping\", \"params\": {broken\n");
        JsonNode response = client.next();
        assertThat(response.path("id").intValue()).isEqualTo(5);
        assertThat(errorIn(response)).startsWith("-32600 The request is not readable: line 1, column ");
    }

    @Test
    void aRequestThatIsOpenWhenTheInputEndsIsStillAnswered() throws Exception {
        client.request("tools/call", script("up.wait()"));
        assertThat(UP.events.take()).isEqualTo("waiting");
        client.endInput();
        UP.release();
        client.close();
        assertThat(client.incoming).extracting(Messages::outcomeIn).containsExactly("\"released\"");
    }

    @Test
    void aLastLineNeedsNoLineEnd() throws IOException {
        client.write("{\"id\": 1, \"method\": \"ping\"}");
        client.close();
        assertThat(client.incoming)
                .extracting(response -> response.path("id").intValue())
                .containsExactly(1);
    }

    @Test
    void serversAreToldWhenTheClientsRootsChange() throws InterruptedException {
        client.initialize("{\"roots\": {\"listChanged\": true}}");
        client.send(Rpc.notification("notifications/roots/list_changed", Json.object()));
        assertThat(UP.events.take()).isEqualTo("roots changed");
    }

    /** The cancellation races with the writing of the question. */
    @RepeatedTest(20)
    void cancellingACallWithdrawsItsQuestion() throws InterruptedException {
        client.initialize(CAN_ELICIT);
        long call = client.request("tools/call", script("up.remove()"));
        JsonNode question = client.next();
        client.cancel(call);
        JsonNode withdrawal = client.next();
        assertThat(Rpc.method(withdrawal)).isEqualTo("notifications/cancelled");
        assertThat(withdrawal.at("/params/requestId")).isEqualTo(question.path("id"));
    }

    @Test
    void aModernClientCancelsByANotificationToo() throws InterruptedException {
        long call = client.request("tools/call", modern(script("up.wait()")));
        assertThat(UP.events.take()).isEqualTo("waiting");
        client.cancel(call);
        assertThat(UP.events.take()).isEqualTo("interrupted");
    }
}
