package dev.codemode.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.User;
import dev.codemode.testing.Web;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What a route is given of a request, and what becomes of its answers and failures. */
class ExchangeTest {
    private static final String FORM = "application/x-www-form-urlencoded";

    @AutoClose
    private static final TestHost SERVER = new TestHost("{" + TestHost.TOKENS + "}");

    private final Web web = SERVER.stranger();

    @Test
    void thePathAndTheQueryAreDecodedAndTheTargetIsNot() {
        SERVER.on(
                "/a b",
                exchange ->
                        exchange.send(200, "text/plain; charset=utf-8", exchange.target() + " " + exchange.query()));
        assertThat(web.get("/a%20b?n=1&n=2&&bare&text=%C3%A9+x=y").body())
                .isEqualTo("/a%20b?n=1&n=2&&bare&text=%C3%A9+x=y {n=2, bare=, text=é x=y}");
    }

    @Test
    void aFormNeedsItsContentTypeAndAWholeEncoding() {
        SERVER.on(
                "/form",
                exchange -> exchange.send(200, "text/plain", exchange.form().toString()));
        assertThat(web.post("/form", "a=1%262&b=", "Content-Type", "Application/X-WWW-Form-Urlencoded; charset=utf-8")
                        .body())
                .isEqualTo("{a=1&2, b=}");
        assertThat(web.post("/form", "a=1", "Content-Type", "text/plain").refusal())
                .isEqualTo("415 The Content-Type must be " + FORM);
        assertThat(web.post("/form", "a=%zz", "Content-Type", FORM).refusal())
                .isEqualTo("400 A parameter has a broken percent-encoding");
    }

    @Test
    void aCookieIsFoundByItsWholeName() {
        SERVER.on(
                "/cookie",
                exchange ->
                        exchange.send(200, "text/plain", exchange.cookie("id").orElse("none")));
        assertThat(web.get("/cookie", "Cookie", "id2=a; id=b").body()).isEqualTo("b");
        assertThat(web.get("/cookie", "Cookie", "id2=a").body()).isEqualTo("none");
    }

    @Test
    void eventsMakeAStreamThatAProxyIsToldNotToHoldBack() {
        SERVER.on("/events", exchange -> {
            exchange.sendEvent(Optional.empty());
            exchange.sendEvent(Optional.of(Json.object().put("text", "two\nlines")));
        });
        Web.Answer answer = web.get("/events");
        assertThat(answer.body()).isEqualTo(":\n\nevent: message\ndata: {\"text\":\"two\\nlines\"}\n\n");
        assertThat(answer.header("Content-Type")).isEqualTo("text/event-stream");
        assertThat(answer.header("X-Accel-Buffering")).isEqualTo("no");
    }

    @Test
    void noAnswerMayBeCachedOrSniffedAndNoneNamesTheWebServer() {
        for (String path : new String[] {"/healthz", "/me", "/nowhere"}) {
            Web.Answer answer = web.get(path);
            assertThat(answer.header("Cache-Control")).isEqualTo("no-store");
            assertThat(answer.header("X-Content-Type-Options")).isEqualTo("nosniff");
            assertThat(answer.header("Server")).isEmpty();
        }
    }

    @Test
    void aPathThatNoRouteTakesIsNotFound() {
        assertThat(web.get("/nowhere").refusal()).isEqualTo("404 There is nothing here");
    }

    @Test
    void theGatewaysRefusalsGetTheirStatuses() {
        User ada = new User("ada", User.Role.USER, false);
        SERVER.on(
                "/missing",
                exchange -> exchange.send(200, SERVER.codemode.jobs().show("j_none")));
        SERVER.on(
                "/forbidden",
                exchange ->
                        exchange.send(200, SERVER.codemode.as(ada).triggers().list()));
        SERVER.on(
                "/wrong", exchange -> exchange.send(200, SERVER.codemode.jobs().list(Optional.of("odd"), 1)));
        assertThat(web.get("/missing").refusal()).isEqualTo("404 there is no job j_none");
        assertThat(web.get("/forbidden").refusal()).isEqualTo("403 only an admin can see the triggers");
        assertThat(web.get("/wrong").refusal()).startsWith("400 a job's state is one of queued,");
    }

    @Test
    void aRefusalDoesNotRepeatASecret() {
        SERVER.on("/tell", _ -> {
            throw new HttpProblem(409, "It is not token-of-root");
        });
        assertThat(web.get("/tell").refusal()).isEqualTo("409 It is not [redacted]");
    }

    @Test
    void aFaultInARouteKeepsItsDetailsFromTheClient() {
        SERVER.on("/fault", _ -> {
            throw new IllegalStateException("a fault that this test causes on purpose");
        });
        assertThat(web.get("/fault").refusal()).isEqualTo("500 The gateway failed; its log has the details");
    }
}
