package dev.codemode.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.http.HttpHost;
import dev.codemode.http.Metrics;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import dev.codemode.runtime.User;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.testing.Patience;
import dev.codemode.testing.TestHome;
import dev.codemode.testing.TestPostgres;
import dev.codemode.testing.Web;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A call is on the first node, and its client goes on with the second. */
@Tag("slow")
class TwoNodesTest {
    private static final String TAKES_TASKS =
            "{\"elicitation\": {}, \"extensions\": {\"io.modelcontextprotocol/tasks\": {}}}";
    private static final String ACCEPT = "{\"action\": \"accept\"}";
    private static final FakeUpstream UP = new FakeUpstream();
    private static final List<Codemode> GATEWAYS = new ArrayList<>();
    private static final List<HttpHost> HOSTS = new ArrayList<>();

    private volatile int node;

    @AutoClose
    private final HttpTestClient client = new HttpTestClient(() -> web(node, "token-of-ada"));

    @BeforeAll
    static void start() {
        String settings = """
                {"database": "%s", "policy": [{"match": "up.remove", "action": "ask"}], "auth": {"clientApproval": true,
                 "tokens": [{"name": "ada", "token": "token-of-ada"}, {"name": "bob", "token": "token-of-bob"}]}}
                """.formatted(TestPostgres.newDatabase());
        for (int i = 0; i < 2; i++) {
            Codemode gateway = Codemode.builder()
                    .environment(Map.of())
                    .home(new TestHome(settings).folder())
                    .source(UP)
                    .build();
            GATEWAYS.add(gateway);
            HOSTS.add(new HttpHost(
                    gateway,
                    new Metrics(),
                    "127.0.0.1",
                    0,
                    InstantSource.system(),
                    authenticator -> List.of(new McpEndpoint(gateway, authenticator))));
        }
    }

    @AfterAll
    static void stop() {
        HOSTS.forEach(HttpHost::close);
        GATEWAYS.forEach(Codemode::close);
    }

    @BeforeEach
    void forgetEvents() {
        UP.events.clear();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aClassicRequestIsCancelledByItselfOrWithItsSession(boolean endsSession) throws InterruptedException {
        client.initialize("{}");
        long id = client.request("tools/call", Messages.script("up.wait()"));
        assertThat(UP.events.take()).isEqualTo("waiting");
        node = 1;
        if (endsSession) {
            web(1, "token-of-ada").send("DELETE", "/mcp", "", McpHeaders.SESSION, client.session());
        } else {
            client.cancel(id);
        }
        assertThat(UP.events.take()).isEqualTo("interrupted");
    }

    @Test
    void aRequestIsCancelledByItsHandleButNotByAnotherUser() throws InterruptedException {
        CompletableFuture<Reply> reply = CompletableFuture.supplyAsync(
                () -> as(0, "ada").run(RunRequest.of("up.wait()").withHandle("mine")), Thread::startVirtualThread);
        assertThat(UP.events.take()).isEqualTo("waiting");
        assertThat(as(1, "bob").runs().cancel("mine")).isFalse();
        assertThat(as(1, "ada").runs().cancel("mine")).isTrue();
        assertThat(reply.join().errorCode()).contains(ErrorCode.CANCELLED);
    }

    @Test
    void aClassicAnswerFindsItsQuestion() throws InterruptedException {
        client.initialize(Messages.CAN_ELICIT);
        JsonNode question = client.execute("up.ask({message: 'Sure?'})");
        node = 1;
        assertThat(Messages.outcomeIn(client.answer(question, ACCEPT))).isEqualTo("{\"action\":\"accept\"}");
    }

    @Test
    void aModernCallGoesOnWithItsAnswersOnceAndOnlyForItsUser() throws Exception {
        ObjectNode call = Messages.modern(
                Messages.script("await up.write(); await up.ask({message: 'Sure?'}); return up.remove()"),
                Messages.CAN_ELICIT);
        JsonNode response = client.call("tools/call", call);
        node = 1;
        try (HttpTestClient bob = new HttpTestClient(() -> web(1, "token-of-bob"))) {
            assertThat(Messages.errorIn(bob.call("tools/call", answering(call, response))))
                    .contains("used up");
        }
        response = client.call("tools/call", answering(call, response));
        assertThat(Messages.outcomeIn(client.call("tools/call", answering(call, response))))
                .isEqualTo("\"done\"");
        assertThat(UP.events).containsExactly("write", "remove");
    }

    @Test
    void aLongRunAsksTheRequestThatWaitsOnAnotherNode() throws InterruptedException {
        client.initialize(Messages.CAN_ELICIT);
        ObjectNode call =
                Messages.script("await up.wait(); await up.ask({message: 'Sure?'}); return up.remove({id: 7})");
        call.withObjectProperty("arguments").put("wait_ms", 0);
        String run =
                Messages.replyIn(client.call("tools/call", call)).path("run").stringValue();
        UP.release();

        node = 1;
        call.putObject("arguments").put("resume", run).put("wait_ms", 60_000);
        JsonNode question = client.call("tools/call", call);
        assertThat(question.toString()).contains("Sure?");
        node = 0;
        JsonNode approval = client.answer(question, ACCEPT);
        assertThat(approval.toString()).contains("up.remove", "7");
        assertThat(Messages.outcomeIn(client.answer(approval, ACCEPT))).isEqualTo("\"done\"");
    }

    @Test
    void aModernTasksQuestionShowsOnEveryNode() throws InterruptedException {
        ObjectNode call = Messages.modern(Messages.script("await up.wait(); return up.remove()"), TAKES_TASKS);
        call.withObjectProperty("arguments").put("wait_ms", 0);
        String run =
                Messages.replyIn(client.call("tools/call", call)).path("run").stringValue();
        ObjectNode task = Messages.modern(Json.object().put("taskId", run), TAKES_TASKS);
        UP.release();

        node = 1;
        awaitStatus(task, "input_required");
        node = 0;
        client.call("tasks/update", answering(task, awaitStatus(task, "input_required")));
        assertThat(Messages.outcomeIn(awaitStatus(task, "completed").path("result")))
                .isEqualTo("\"done\"");
    }

    private JsonNode awaitStatus(ObjectNode task, String status) {
        return Patience.await()
                .until(
                        () -> client.call("tasks/get", task),
                        answer -> Json.text(answer.at("/result/status")).equals(status));
    }

    /** The request again, with each question of the response accepted. */
    private static ObjectNode answering(ObjectNode request, JsonNode response) {
        ObjectNode again = request.deepCopy();
        response.path("result").optional("requestState").ifPresent(state -> again.set("requestState", state));
        response.requiredAt("/result/inputRequests")
                .propertyNames()
                .forEach(key -> again.withObjectProperty("inputResponses").set(key, Json.parse(ACCEPT)));
        return again;
    }

    private static Codemode as(int node, String user) {
        return GATEWAYS.get(node).as(new User(user, User.Role.USER, false));
    }

    private static Web web(int node, String token) {
        return new Web(HOSTS.get(node).url().toString(), token);
    }
}
