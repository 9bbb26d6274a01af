package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** One server's process, which does not say whose call its questions and its stderr are about. */
@Tag("slow")
class SharedServerTest {
    @AutoClose
    private final TestGateway gateway = new TestGateway("{}");

    private final List<String> asked = new CopyOnWriteArrayList<>();

    @BeforeEach
    void addServer() throws IOException {
        gateway.configure(
                "{\"all\": {\"command\": \"node\", \"args\": [%s]}}"
                        .formatted(Json.quote(System.getProperty("codemode.root") + "/testing/fixtures/tenants.mjs")),
                "{}");
        TestGateway.result(run("ada", RunRequest.of("all.whoami()")));
    }

    @Test
    void aQuestionAboutAnAbandonedCallIsPutToNobodyElse() {
        RunRequest slow = RunRequest.of("all.ask_later({note: 'of ada'})").withTimeoutMs(500);
        assertThat(run("ada", slow).errorCode()).contains(ErrorCode.TIMEOUT);
        TestGateway.result(run("bob", RunRequest.of("all.hurry()")));
        assertThat(asked).isEmpty();

        TestGateway.result(run("bob", RunRequest.of("all.ask({note: 'of bob'})")));
        assertThat(asked).containsExactly("bob: of bob");
    }

    @Test
    void aUsersOwnAbandonedCallKeepsNoQuestionFromThem() {
        run("ada", RunRequest.of("all.ask_later({note: 'never'})").withTimeoutMs(500));
        TestGateway.result(run("ada", RunRequest.of("all.ask({note: 'of ada'})")));
        assertThat(asked).containsExactly("ada: of ada");
    }

    @Test
    void itsStderrIsInNoUsersError() throws InterruptedException {
        TestGateway.result(run("ada", RunRequest.of("all.complain({note: 'merger'})")));
        assertThat(run("bob", RunRequest.of("all.crash()")).toString())
                .contains("exited with code 3", "gateway's log")
                .doesNotContain("merger");
        assertThat(gateway.codemode().servers().health().toString()).doesNotContain("merger");
    }

    private Reply run(String user, RunRequest request) {
        Client client = new Client() {
            @Override
            public String id() {
                return "the same for all";
            }

            @Override
            public JsonNode capabilities() {
                return Json.parse("{\"elicitation\": {}}");
            }

            @Override
            public JsonNode ask(Ability ability, JsonNode params) {
                asked.add(user + ": " + Json.text(params.path("message")));
                return Json.object().put("action", "accept");
            }
        };
        return gateway.codemode().as(new User(user, User.Role.USER, false)).run(request.withClient(client));
    }
}
