package dev.codemode.mcp;

import static dev.codemode.mcp.Messages.CAN_ELICIT;
import static dev.codemode.mcp.Messages.errorIn;
import static dev.codemode.mcp.Messages.modern;
import static dev.codemode.mcp.Messages.outcomeIn;
import static dev.codemode.mcp.Messages.replyIn;
import static dev.codemode.mcp.Messages.script;
import static dev.codemode.mcp.Messages.withProgressToken;
import static dev.codemode.mcp.TestGateway.ADA;
import static dev.codemode.mcp.TestGateway.UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.http.HttpHost;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.testing.Web;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Whose a session is, how long it lasts, and what hanging up means. */
@ExtendWith(TestGateway.class)
class HttpSessionsTest {
    private static final String NO_SESSION = "-32600 There is no such session; initialize again";

    private final Web ada = TestGateway.with("token-of-ada");

    @AutoClose
    private final HttpTestClient client = new HttpTestClient();

    @ParameterizedTest
    @ValueSource(strings = {"token-of-bob", "token-of-root"})
    void noOtherUserCanUseListenToOrEndASession(String token) {
        String session = ada.openSession();
        ada.executeIn(session, "'mine'");
        Web other = TestGateway.with(token);
        assertThat(List.of(
                        other.executeIn(session, "$results[0]"),
                        other.get("/mcp", McpHeaders.SESSION, session),
                        other.send("DELETE", "/mcp", "", McpHeaders.SESSION, session)))
                .extracting(answer -> answer.status() + " " + errorIn(answer.json()))
                .containsOnly("404 " + NO_SESSION);
        assertThat(outcomeIn(ada.executeIn(session, "$results[0]").json())).isEqualTo("\"mine\"");
    }

    @Test
    void aSessionHoldsOnAnotherHostWithTheSameDatabase() {
        String session = ada.openSession();
        ada.executeIn(session, "'kept'");
        try (HttpHost other = TestGateway.startHost()) {
            Web there = new Web(other.url().toString(), ada.token());
            assertThat(outcomeIn(there.executeIn(session, "$results[0]").json()))
                    .isEqualTo("\"kept\"");
        }
    }

    @Test
    void theJournalDoesNotGiveASessionsIdAway() {
        String session = ada.openSession();
        String run = replyIn(ada.executeIn(session, "1").json()).path("run").stringValue();
        JsonNode shown = ADA.runs().show(run);
        assertThat(shown.path("user").stringValue()).isEqualTo("ada");
        assertThat(shown.toString()).doesNotContain(session);
    }

    @Test
    void endingASessionCancelsItsCalls() throws InterruptedException {
        client.initialize("{}");
        client.request("tools/call", script("up.wait()"));
        assertThat(UP.events.take()).isEqualTo("waiting");
        assertThat(ada.send("DELETE", "/mcp", "", McpHeaders.SESSION, client.session())
                        .status())
                .isEqualTo(200);
        assertThat(UP.events.take()).isEqualTo("interrupted");
        Web.Answer after = ada.executeIn(client.session(), "1");
        assertThat(after.status()).isEqualTo(404);
        assertThat(errorIn(after.json())).isEqualTo(NO_SESSION);
    }

    @Test
    void oneSessionCannotCancelARequestOfAnother() throws Exception {
        client.initialize("{}");
        long call = client.request("tools/call", script("up.wait()"));
        assertThat(UP.events.take()).isEqualTo("waiting");
        try (TestClient other = new HttpTestClient()) {
            other.initialize("{}");
            other.cancel(call);
        }
        UP.release();
        assertThat(outcomeIn(client.next())).isEqualTo("\"released\"");
    }

    @Test
    void aModernClientCancelsByHangingUp() throws Exception {
        client.call("tools/call", withProgressToken(modern(script("await up.report(); await up.wait()")), "p"));
        assertThat(UP.events.take()).isEqualTo("waiting");
        client.close();
        assertThat(UP.events.take()).isEqualTo("interrupted");
    }

    @Test
    void aClassicClientThatHangsUpHasNotCancelled() throws Exception {
        client.initialize("{}");
        String code =
                "await up.report(); await up.wait(); for (let i = 0; i < 20; i++) await up.report(); await up.write()";
        client.call("tools/call", withProgressToken(script(code), "p"));
        assertThat(UP.events.take()).isEqualTo("waiting");
        client.close();
        UP.release();
        assertThat(UP.events.take()).isEqualTo("write");
    }

    @Test
    void withAuthenticationAClientsDialogApprovesNothingUnlessThatIsAllowed() throws InterruptedException {
        TestGateway.letClientsApprove(false);
        try {
            assertThat(outcomeIn(client.call("tools/call", modern(script("up.remove()"), CAN_ELICIT))))
                    .isEqualTo("APPROVAL_REQUIRED");
            client.initialize(CAN_ELICIT);
            assertThat(outcomeIn(client.execute("up.remove()"))).isEqualTo("APPROVAL_REQUIRED");
        } finally {
            TestGateway.letClientsApprove(true);
        }
    }
}
