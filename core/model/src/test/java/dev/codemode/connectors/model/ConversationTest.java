package dev.codemode.connectors.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

class ConversationTest {
    private static final Tool ADD = new Tool(
            "add",
            "Adds.",
            Json.parse("{\"$schema\": \"http://json-schema.org/draft-07/schema#\", \"type\": \"object\"}"),
            null,
            Tool.Traits.READ_ONLY);

    private final List<JsonNode> requests = new CopyOnWriteArrayList<>();
    private HttpServer provider;

    @BeforeEach
    void listen() throws IOException {
        provider = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        provider.start();
    }

    @AfterEach
    void stop() {
        provider.stop(0);
    }

    @Test
    void anthropicGetsItsThinkingBackAndAllResultsInOneMessage() throws Exception {
        String content = """
                [{"type": "thinking", "thinking": "hm", "signature": "s"}, {"type": "text", "text": "Adding."},
                 {"type": "tool_use", "id": "t1", "name": "add", "input": {"a": 1}},
                 {"type": "tool_use", "id": "t2", "name": "add", "input": {}}]""";
        Conversation conversation = converse(ModelApi.ANTHROPIC, """
                {"content": %s, "stop_reason": "tool_use", "usage": {"input_tokens": 5, "output_tokens": 7,
                 "cache_read_input_tokens": 100, "cache_creation_input_tokens": null}}""".formatted(content), """
                {"content": [{"type": "text", "text": "It is"}], "stop_reason": "max_tokens"}""");

        Turn first = conversation.say("Add.");
        Turn second = conversation.answer(List.of(
                new Turn.Result(first.calls().get(0), "1", false),
                new Turn.Result(first.calls().get(1), "no a", true)));

        assertThat(first.text()).isEqualTo("Adding.");
        assertThat(first.calls().getFirst()).isEqualTo(new Turn.Call("t1", "add", Json.parse("{\"a\": 1}")));
        assertThat(first.usage()).contains(new Turn.Usage(105, 7));
        assertThat(first.isCutOff()).isFalse();
        assertThat(second.usage()).isEmpty();
        assertThat(second.isCutOff()).isTrue();
        assertThat(requests.getLast()).isEqualTo(Json.parse("""
                {"model": "m", "max_tokens": 99, "system": "Be brief.",
                 "tools": [{"name": "add", "description": "Adds.", "input_schema": {"type": "object", "properties": {}}}],
                 "messages": [
                  {"role": "user", "content": "Add."},
                  {"role": "assistant", "content": %s},
                  {"role": "user", "content": [
                   {"type": "tool_result", "tool_use_id": "t1", "content": "1", "is_error": false},
                   {"type": "tool_result", "tool_use_id": "t2", "content": "no a", "is_error": true}]}]}""".formatted(content)));
    }

    @ParameterizedTest
    @EnumSource(names = {"OPENAI", "OLLAMA"})
    void chatCompletionsGetTheirMessageBackWholeAndAMessageForEachResult(ModelApi api) throws Exception {
        String message = """
                {"role": "assistant", "content": null, "reasoning_content": "hm", "tool_calls": [
                 {"id": "c1", "type": "function", "function": {"name": "add", "arguments": "{\\"a\\": 1}"},
                  "extra_content": {"google": {"thought_signature": "s"}}}]}""";
        Conversation conversation = converse(api, """
                {"choices": [{"message": %s, "finish_reason": "tool_calls"}],
                 "usage": {"prompt_tokens": 5, "completion_tokens": 7}}""".formatted(message), """
                {"choices": [{"message": {"role": "assistant", "content": "It is"}, "finish_reason": "length"}]}""");

        Turn first = conversation.say("Add.");
        Turn second = conversation.answer(List.of(new Turn.Result(first.calls().getFirst(), "1", false)));

        assertThat(first.calls()).containsExactly(new Turn.Call("c1", "add", Json.parse("{\"a\": 1}")));
        assertThat(first.usage()).contains(new Turn.Usage(5, 7));
        assertThat(second.text()).isEqualTo("It is");
        assertThat(second.usage()).isEmpty();
        assertThat(second.isCutOff()).isTrue();
        assertThat(requests.getLast()).isEqualTo(Json.parse("""
                {"model": "m", "max_tokens": 99,
                 "tools": [{"type": "function", "function":
                  {"name": "add", "description": "Adds.", "parameters": {"type": "object", "properties": {}}}}],
                 "messages": [
                  {"role": "system", "content": "Be brief."},
                  {"role": "user", "content": "Add."},
                  %s,
                  {"role": "tool", "tool_call_id": "c1", "content": "1"}]}""".formatted(message)));
    }

    @Test
    void callsOfCompatibleServersAreTakenWithoutIdsAndWithArgumentsOfAnyKind() throws Exception {
        Conversation conversation = converse(ModelApi.OPENAI, """
                {"choices": [{"finish_reason": "stop", "message": {"role": "assistant", "tool_calls": [
                 {"id": "", "function": {"name": "add", "arguments": {"a": 1}}},
                 {"function": {"name": "add", "arguments": ""}},
                 {"function": {"name": "add", "arguments": "{a:"}}]}}]}""");

        Turn turn = conversation.say("Add.");

        assertThat(turn.calls()).extracting(Turn.Call::id).doesNotContain("").doesNotHaveDuplicates();
        assertThat(turn.calls())
                .extracting(call -> Json.write(call.arguments()))
                .containsExactly("{\"a\":1}", "{}", "\"{a:\"");
    }

    @ParameterizedTest
    @EnumSource
    void anAnswerWithoutAMessageFailsAndLeavesTheConversationAsItWas(ModelApi api) {
        Conversation conversation = converse(api, "{\"error\": {\"message\": \"overloaded\"}}", "<html>");

        assertThatThrownBy(() -> conversation.say("Add."))
                .isInstanceOf(SourceException.class)
                .hasMessageEndingWith("answered with no message. overloaded");
        assertThatThrownBy(() -> conversation.say("Add.")).hasMessageEndingWith("answered with no message.");
        assertThat(requests.get(1)).isEqualTo(requests.get(0));
    }

    private Conversation converse(ModelApi api, String... responses) {
        provider.createContext("/", exchange -> {
            try (exchange) {
                requests.add(Json.parseUtf8(exchange.getRequestBody().readAllBytes()));
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(responses[requests.size() - 1].getBytes(UTF_8));
            }
        });
        URI base = URI.create("http://127.0.0.1:" + provider.getAddress().getPort());
        return new ModelEndpoint(api, base, "", "m", 99, Duration.ofSeconds(30)).converse("Be brief.", List.of(ADD));
    }
}
