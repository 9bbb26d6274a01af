package dev.codemode.mcp;

import static dev.codemode.mcp.Messages.errorIn;
import static dev.codemode.mcp.Messages.hello;
import static dev.codemode.mcp.Messages.outcomeIn;
import static dev.codemode.mcp.Messages.replyIn;
import static dev.codemode.mcp.Messages.script;
import static dev.codemode.mcp.Messages.withProgressToken;
import static dev.codemode.mcp.TestGateway.UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Rpc;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** The revisions that begin with a handshake. */
@ExtendWith(TestGateway.class)
@ParameterizedClass
@EnumSource(TestClient.Transport.class)
class ClassicRequestsTest {
    @AutoClose
    private final TestClient client;

    ClassicRequestsTest(TestClient.Transport transport) throws IOException {
        client = transport.connect();
    }

    @ParameterizedTest
    @CsvSource({"2024-11-05, 2024-11-05", "2025-06-18, 2025-06-18", "2026-07-28, 2025-11-25", "unknown, 2025-11-25"})
    void theHandshakeAgreesOnTheClientsRevisionOrElseTheNewestClassicOne(String wanted, String agreed)
            throws InterruptedException {
        JsonNode result = client.call("initialize", hello(wanted, "{}")).path("result");
        assertThat(result.path("protocolVersion").stringValue()).isEqualTo(agreed);
        assertThat(result.at("/serverInfo/name").stringValue()).isEqualTo("codemode");
        assertThat(result.path("instructions").stringValue()).startsWith("This gateway has the servers up.");
        assertThat(result.path("capabilities").has("tasks")).isEqualTo(agreed.equals("2025-11-25"));
        assertThat((JsonNode) result.path("capabilities").asObject().without("tasks"))
                .isEqualTo(Json.parse("""
                {"tools": {"listChanged": true}, "resources": {"listChanged": true, "subscribe": true},
                 "prompts": {"listChanged": true}, "completions": {}}
                """));
    }

    @Test
    void aResponseHasItsRequestsIdWhetherNumberOrText() throws InterruptedException {
        client.initialize("{}");
        client.send(Rpc.notification("ping", Json.object()).put("id", "7"));
        assertThat(client.next()).hasToString("{\"jsonrpc\":\"2.0\",\"id\":\"7\",\"result\":{}}");
        client.send(Rpc.request(7, "ping", Json.object()));
        assertThat(client.next()).hasToString("{\"jsonrpc\":\"2.0\",\"id\":7,\"result\":{}}");
    }

    @Test
    void theBuiltInToolsAreListedFirstAndWithoutTheModernFields() throws InterruptedException {
        client.initialize("{}");
        JsonNode result = client.call("tools/list", Json.object()).path("result");
        assertThat(result.propertyNames()).containsExactly("tools");
        assertThat(result.path("tools"))
                .extracting(tool -> tool.path("name").stringValue())
                .startsWith("execute_code", "get_tool_definitions");
    }

    @Test
    void aToolMayBeCalledWithoutArguments() throws InterruptedException {
        client.initialize("{}");
        JsonNode response = client.call("tools/call", Json.object().put("name", "get_tool_definitions"));
        assertThat(response.at("/result/content/0/text").stringValue()).contains("declare namespace up {");
        assertThat(response.at("/result/isError").booleanValue()).isFalse();
    }

    @Test
    void aConnectionIsOneSessionWhichRepliesNeedNotName() throws InterruptedException {
        client.initialize("{}");
        assertThat(replyIn(client.execute("[$results.length, 'é😀']")).propertyNames())
                .containsExactly("ok", "run", "result", "index");
        assertThat(outcomeIn(client.execute("$results[0]"))).isEqualTo("[0,\"é😀\"]");
    }

    @Test
    void aScriptsFailureIsAResultAndNoProtocolError() throws InterruptedException {
        client.initialize("{}");
        JsonNode response = client.execute("throw new Error('no')");
        assertThat(response.at("/result/isError").booleanValue()).isTrue();
        assertThat(outcomeIn(response)).isEqualTo("SCRIPT_ERROR");
    }

    @Test
    void anImageFollowsTheReplyAsABlockOfItsOwn() throws InterruptedException {
        client.initialize("{}");
        assertThat(client.execute("up.picture()").at("/result/content/1"))
                .hasToString("{\"type\":\"image\",\"data\":\"AAEC\",\"mimeType\":\"image/png\"}");
    }

    @Test
    void whatIsNotThereIsRefusedWithItsOwnCode() throws InterruptedException {
        client.initialize("{}");
        assertThat(errorIn(client.call("logging/setLevel", Json.object())))
                .isEqualTo("-32601 Method not found: logging/setLevel");
        assertThat(errorIn(client.call("tools/call", Json.object().put("name", "invoke"))))
                .isEqualTo("-32602 Unknown tool: invoke");
        JsonNode missing = client.call("resources/read", Json.object().put("uri", "snippet://none"));
        assertThat(errorIn(missing)).isEqualTo("-32002 Resource not found");
        assertThat(missing.at("/error/data/uri").stringValue()).isEqualTo("snippet://none");
    }

    @Test
    void aBatchIsAnsweredTogetherLessItsNotifications() throws InterruptedException {
        client.initialize("{}");
        client.send(Json.parse("""
                [{"id": 10, "method": "ping"}, {"method": "notifications/unknown"}, {"id": 11, "method": []}]
                """));
        JsonNode responses = client.next();
        assertThat(responses)
                .extracting(response -> response.path("id").intValue())
                .containsExactly(10, 11);
        assertThat(errorIn(responses.path(1))).isEqualTo("-32600 The message is no JSON-RPC request");
    }

    @Test
    void progressIsSentUnderTheRequestsTokenAndOnlyIfItHasOne() throws InterruptedException {
        client.initialize("{}");
        JsonNode progress = client.call("tools/call", withProgressToken(script("up.report()"), "p"));
        assertThat(Rpc.method(progress)).isEqualTo("notifications/progress");
        assertThat(progress.path("params"))
                .isEqualTo(Json.parse("{\"progress\": 1, \"total\": 2, \"progressToken\": \"p\"}"));
        assertThat(outcomeIn(client.next())).isEqualTo("\"reported\"");
        assertThat(outcomeIn(client.execute("up.report()"))).isEqualTo("\"reported\"");
    }

    @Test
    void aSlowCallHoldsUpNoOtherAndIsNotCancelledByAnothersId() throws InterruptedException {
        client.initialize("{}");
        long slow = client.request("tools/call", script("up.wait()"));
        assertThat(UP.events.take()).isEqualTo("waiting");
        client.cancel(slow + 100);
        assertThat(outcomeIn(client.execute("'quick'"))).isEqualTo("\"quick\"");
        UP.release();
        assertThat(outcomeIn(client.next())).isEqualTo("\"released\"");
    }

    @Test
    void aCancelledRequestStopsItsCallUpstreamAndGetsNoResponse() throws InterruptedException {
        client.initialize("{}");
        long slow = client.request("tools/call", script("up.wait()"));
        assertThat(UP.events.take()).isEqualTo("waiting");
        client.cancel(slow);
        assertThat(UP.events.take()).isEqualTo("interrupted");
        assertThat(outcomeIn(client.execute("'next'"))).isEqualTo("\"next\"");
    }
}
