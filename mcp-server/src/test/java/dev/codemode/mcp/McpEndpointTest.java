package dev.codemode.mcp;

import static dev.codemode.mcp.Messages.errorIn;
import static dev.codemode.mcp.Messages.modern;
import static dev.codemode.mcp.Messages.outcomeIn;
import static dev.codemode.mcp.Messages.script;
import static dev.codemode.mcp.Messages.withProgressToken;
import static dev.codemode.mcp.TestGateway.UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.Rpc;
import dev.codemode.testing.Web;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The statuses and headers of Streamable HTTP. */
@ExtendWith(TestGateway.class)
class McpEndpointTest {
    private static final String PING = "{\"jsonrpc\": \"2.0\", \"id\": 1, \"method\": \"ping\"}";
    private static final String WRITE = Json.write(Rpc.request(1, "tools/call", modern(script("up.write()"))));

    private final Web ada = TestGateway.with("token-of-ada");

    @Test
    void noTokenGetsAChallengeAndAPersonsTokenIsRefused() {
        Web.Answer stranger = TestGateway.with("").post("/mcp", PING);
        assertThat(refusalIn(stranger)).isEqualTo("401 -32600 A bearer token is needed");
        assertThat(stranger.header("WWW-Authenticate")).startsWith("Bearer ");
        assertThat(refusalIn(TestGateway.with("ada-in-person").post("/mcp", PING)))
                .isEqualTo("403 -32600 This token is a person's, and can approve calls. Give the agent another");
    }

    @ParameterizedTest
    @ValueSource(strings = {"GET", "DELETE", "PUT"})
    void withoutASessionOnlyPostIsAllowed(String method) {
        Web.Answer answer = ada.send(method, "/mcp", "");
        assertThat(refusalIn(answer)).isEqualTo("405 -32600 POST a JSON-RPC message here");
        assertThat(answer.header("Allow")).isEqualTo("POST");
    }

    @Test
    void theBodyMustBeJsonByItsTypeAndWithinTheLimit() {
        assertThat(refusalIn(ada.post("/mcp", PING, "Content-Type", "text/plain")))
                .isEqualTo("415 -32600 The Content-Type must be application/json");
        assertThat(refusalIn(ada.post("/mcp", PING + " ".repeat(4000))))
                .isEqualTo("413 -32600 The request is over 4000 bytes (http.requestBytes)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{broken"})
    void aBodyThatHoldsNoMessageIsAParseError(String body) {
        assertThat(refusalIn(ada.post("/mcp", body))).isEqualTo("400 -32700 The body is no JSON-RPC message");
    }

    @Test
    void aClassicRequestNeedsASessionAndARevisionThatIsKnown() {
        assertThat(refusalIn(ada.post("/mcp", PING)))
                .isEqualTo("400 -32600 The header Mcp-Session-Id is missing; initialize first");
        assertThat(refusalIn(ada.post("/mcp", PING, McpHeaders.SESSION, ada.openSession(), McpHeaders.REVISION, "1.0")))
                .startsWith("400 -32022 Unsupported protocol version");
    }

    @Test
    void aNotificationIsAcceptedWithNoBodyAndAQuickAnswerIsPlainJson() {
        String session = ada.openSession();
        Web.Answer accepted =
                ada.post("/mcp", "{\"method\": \"notifications/initialized\"}", McpHeaders.SESSION, session);
        assertThat(accepted.status()).isEqualTo(202);
        assertThat(accepted.body()).isEmpty();
        assertThat(ada.post("/mcp/", PING, McpHeaders.SESSION, session, "Accept", "text/event-stream")
                        .header("Content-Type"))
                .isEqualTo("application/json");
    }

    @Test
    void aClientThatTakesNoStreamGetsTheResponseWithoutTheProgress() {
        String call = Json.write(Rpc.request(1, "tools/call", withProgressToken(script("up.report()"), "p")));
        Web.Answer answer = ada.post("/mcp", call, McpHeaders.SESSION, ada.openSession(), "Accept", "application/json");
        assertThat(outcomeIn(answer.json())).isEqualTo("\"reported\"");
    }

    @Test
    void anUnknownMethodIs404OnlyForAModernClientSinceAClassicOneWouldDropItsSession() {
        assertThat(refusalIn(ada.post("/mcp", PING.replace("ping", "pong"), McpHeaders.SESSION, ada.openSession())))
                .isEqualTo("200 -32601 Method not found: pong");
        String request = Json.write(Rpc.request(1, "pong", modern(Json.object())));
        assertThat(refusalIn(postModern(request, Revisions.MODERN, "pong", "")))
                .isEqualTo("404 -32601 Method not found: pong");
    }

    @ParameterizedTest
    @CsvSource({
        "2025-11-25, tools/call, execute_code, MCP-Protocol-Version",
        "2026-07-28, tools/list, execute_code, Mcp-Method",
        "2026-07-28, tools/call, get_tool_definitions, Mcp-Name",
        "2026-07-28, tools/call, =?base64?!?=, Mcp-Name"
    })
    void aModernRequestIsNotRunIfAHeaderDiffersFromItsBody(String revision, String method, String name, String header) {
        Web.Answer answer = postModern(WRITE, revision, method, name);
        assertThat(refusalIn(answer))
                .isEqualTo("400 -32020 The header " + header + " is missing, or differs from the body");
        assertThat(answer.json().path("id").intValue()).isEqualTo(1);
        assertThat(UP.events).isEmpty();
    }

    @Test
    void aModernRequestNeedsItsHeadersAndCannotHideInABatch() {
        assertThat(refusalIn(ada.post("/mcp", WRITE)))
                .isEqualTo("400 -32020 The header MCP-Protocol-Version is missing, or differs from the body");
        assertThat(refusalIn(ada.post("/mcp", "[" + PING + "," + WRITE + "]", McpHeaders.SESSION, ada.openSession())))
                .isEqualTo("400 -32600 Revision 2026-07-28 has no batches");
        assertThat(UP.events).isEmpty();
    }

    @Test
    void aModernRequestMayEncodeItsNameAndGetsANewSessionEachTime() {
        String call = Json.write(Rpc.request(1, "tools/call", modern(script("$results.length"))));
        for (String name : List.of("execute_code", "=?base64?ZXhlY3V0ZV9jb2Rl?=")) {
            Web.Answer answer = postModern(call, Revisions.MODERN, "tools/call", name);
            assertThat(outcomeIn(answer.json())).isEqualTo("0");
            assertThat(answer.header(McpHeaders.SESSION)).isEmpty();
        }
    }

    @Test
    void listeningNeedsAStreamOrNothingWouldShowThatItsClientHasGone() {
        String listen = Json.write(Rpc.request(1, "subscriptions/listen", modern(Json.object())));
        assertThat(refusalIn(postModern(listen, Revisions.MODERN, "subscriptions/listen", "")))
                .startsWith("406 ");
    }

    private Web.Answer postModern(String body, String revision, String method, String name) {
        return ada.post("/mcp", body, McpHeaders.REVISION, revision, McpHeaders.METHOD, method, McpHeaders.NAME, name);
    }

    private static String refusalIn(Web.Answer answer) {
        return answer.status() + " " + errorIn(answer.json());
    }
}
