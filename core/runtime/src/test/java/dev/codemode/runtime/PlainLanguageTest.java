package dev.codemode.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Against a server on loopback that speaks the providers' documented formats. No real model takes part. */
class PlainLanguageTest {
    private record Asked(String path, String key, JsonNode body) {}

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    /** A text is the model's answer, and a number an error status. */
    private final Queue<Object> answers = new ConcurrentLinkedQueue<>();

    private final List<Asked> asked = new CopyOnWriteArrayList<>();
    private HttpServer provider;
    private volatile String stopReason = "";
    private volatile boolean refusesMaxTokens;

    @BeforeEach
    void start() throws IOException {
        provider = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        provider.createContext("/", this::answer);
        provider.start();
    }

    @AfterEach
    void stop() {
        provider.stop(0);
    }

    @ParameterizedTest
    @CsvSource({
        "anthropic, /v1/messages, /system, the-api-key",
        "openai, /v1/chat/completions, /messages/0/content, Bearer the-api-key"
    })
    void aScriptIsWrittenAndRepairedWithoutRepeatingAWrite(String api, String path, String system, String key)
            throws Exception {
        configure(api, "");
        answers.addAll(List.of(
                429,
                "Sure:\n```js\nconst sent = await up.write()\nreturn sent.no.such\n```\nDone.",
                529,
                "return (await up.write()).serial"));

        JsonNode reply = Json.parse(
                GATEWAY.callTool("generate_code", "{\"task\": \"write once\"}").text());

        assertThat(reply.path("result").intValue()).isOne();
        assertThat(reply.path("code").stringValue()).isEqualTo("return (await up.write()).serial");
        assertThat(GATEWAY.up.received()).hasSize(1);
        assertThat(asked)
                .hasSize(4)
                .allMatch(
                        request -> request.path().equals(path) && request.key().equals(key));
        assertThat(asked.getFirst().body().at(system).stringValue()).contains("You write one script");
        assertThat(asked.getLast().body().toString())
                .contains("function send_mail(", "write once", "SCRIPT_ERROR", "\"max_tokens\":4096");
    }

    @Test
    void repairsEndAfterThreeAndAtAChangedWrite() throws Exception {
        configure("ollama", "");
        answers.addAll(Collections.nCopies(4, "return ("));
        assertThat(task().errorCode()).contains(ErrorCode.SYNTAX_ERROR);
        assertThat(asked).hasSize(4);

        answers.addAll(List.of("await up.write({n: 1}); throw 1", "await up.write({n: 2})", "await up.write({n: 2})"));
        assertThat(task().errorCode()).contains(ErrorCode.CHANGED_WRITE);
        assertThat(GATEWAY.up.received()).hasSize(1);
    }

    @Test
    void aProvidersErrorIsPassedOnWithoutTheKeyAndLosesNoRun() throws Exception {
        configure("anthropic", "");
        answers.add(401);
        assertThat(task().toString()).contains("TOOL_UNAVAILABLE", "HTTP 401", "refused [redacted]");
        answers.addAll(List.of("await up.write(); throw 1", 400));
        Reply unrepaired = task();
        assertThat(unrepaired.json().path("calls")).hasSize(1);
        assertThat(unrepaired.warnings()).singleElement().asString().contains("HTTP 400");
    }

    @Test
    @Tag("slow")
    void theModelAnswersServersUnderItsRateLimit() throws Exception {
        try (TestGateway own = new TestGateway("{}")) {
            own.configure(
                    "{\"asker\": {\"command\": \"node\", \"args\": [%s]}}"
                            .formatted(Json.quote(System.getProperty("codemode.root")
                                    + "/node_modules/@modelcontextprotocol/server-everything/dist/index.js")),
                    settings("openai", ", \"rateLimit\": {\"calls\": 1, \"perSeconds\": 600}"));
            answers.add("a haiku");
            assertThat(own.result("asker.trigger_sampling_request({prompt: 'poem', maxTokens: 9})"))
                    .contains("a haiku");
            assertThat(own.run("asker.trigger_sampling_request({prompt: 'again'})")
                            .toString())
                    .contains("model.rateLimit");
            assertThat(asked)
                    .singleElement()
                    .matches(request -> request.body().path("max_tokens").intValue() == 9);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "anthropic, refusal",
        "anthropic, model_context_window_exceeded",
        "openai, content_filter",
        "openai, error"
    })
    void nothingRunsOfAnAnswerThatWasStopped(String api, String reason) throws Exception {
        configure(api, "");
        stopReason = reason;
        answers.add("await up.write()");

        assertThat(TestGateway.at(task(), "/error/message")).endsWith("cut short (" + reason + ")");
        assertThat(GATEWAY.up.received()).isEmpty();
    }

    @Test
    void norOfOneThatEndsWithinItsCode() throws Exception {
        configure("openai", "");
        answers.add("```js\nawait up.write()\n");

        assertThat(TestGateway.at(task(), "/error/message")).contains("in the middle of a block of code");
    }

    @Test
    void aServerThatWantsTheNewerNameForTheLimitGetsItFromThenOn() throws Exception {
        configure("openai", "");
        refusesMaxTokens = true;
        answers.addAll(List.of("return 1", "return 2"));

        assertThat(List.of(TestGateway.result(task()), TestGateway.result(task())))
                .containsExactly("1", "2");
        assertThat(asked)
                .extracting(request -> request.body().has("max_completion_tokens"))
                .containsExactly(false, true, true);
    }

    @Test
    void withNoModelTheErrorSaysHowToGetOne() throws Exception {
        GATEWAY.configure("{}", "{}");
        assertThat(TestGateway.at(task(), "/error/hint")).contains("codemode.model", "sampling");
    }

    private static Reply task() {
        return GATEWAY.run(RunRequest.ofTask("do it", List.of()));
    }

    private void configure(String api, String more) throws IOException {
        GATEWAY.configure("{}", settings(api, more));
    }

    private String settings(String api, String more) {
        return """
                {"expose": ["generate_code"], "model": {"provider": "%s", "name": "m", "baseUrl": "http://127.0.0.1:%d", "apiKey": "the-api-key"%s}}""".formatted(api, provider.getAddress().getPort(), more);
    }

    private void answer(HttpExchange exchange) throws IOException {
        boolean isAnthropic = exchange.getRequestHeaders().containsKey("anthropic-version");
        String key = exchange.getRequestHeaders().getFirst(isAnthropic ? "x-api-key" : "Authorization");
        asked.add(new Asked(
                exchange.getRequestURI().getPath(),
                key,
                Json.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8))));
        boolean isRefused = refusesMaxTokens && asked.getLast().body().has("max_tokens");
        Object next = isRefused ? (Object) 400 : answers.remove();
        Object body = next instanceof Integer
                ? Map.of(
                        "error",
                        Map.of("message", isRefused ? "Use 'max_completion_tokens' instead" : "refused " + key))
                : isAnthropic
                        ? Map.of(
                                "content",
                                List.of(Map.of("type", "text", "text", next)),
                                "stop_reason",
                                stopReason.isEmpty() ? "end_turn" : stopReason)
                        : Map.of(
                                "choices",
                                List.of(Map.of(
                                        "message",
                                        Map.of("content", next),
                                        "finish_reason",
                                        stopReason.isEmpty() ? "stop" : stopReason)));
        try (exchange) {
            exchange.getResponseHeaders().set("Retry-After", "0");
            exchange.sendResponseHeaders(next instanceof Integer status ? status : 200, 0);
            exchange.getResponseBody().write(Json.write(body).getBytes(UTF_8));
        }
    }
}
