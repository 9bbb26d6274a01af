package dev.codemode.connectors.model;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.http.Urls;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The wire formats of model providers. */
public enum ModelApi {
    ANTHROPIC("https://api.anthropic.com"),
    OPENAI("https://api.openai.com/v1"),
    OLLAMA("http://localhost:11434/v1");

    private final String usualBaseUrl;

    ModelApi(String usualBaseUrl) {
        this.usualBaseUrl = usualBaseUrl;
    }

    public String usualBaseUrl() {
        return usualBaseUrl;
    }

    /** People give the base with or without its version. */
    URI address(URI base) {
        String root = Urls.shown(base).replaceFirst("/$", "");
        boolean lacksVersion = this == ANTHROPIC ? !root.endsWith("/v1") : root.equals(Urls.origin(base));
        return URI.create(root
                + (lacksVersion ? "/v1" : "")
                + (this == ANTHROPIC ? "/messages" : "/chat/completions")
                + (base.getRawQuery() == null ? "" : "?" + base.getRawQuery()));
    }

    Map<String, String> headers(String key) {
        if (this == ANTHROPIC) {
            return key.isEmpty()
                    ? Map.of("anthropic-version", "2023-06-01")
                    : Map.of("anthropic-version", "2023-06-01", "x-api-key", key);
        }
        return key.isEmpty() ? Map.of() : Map.of("Authorization", "Bearer " + key);
    }

    /** OpenAI's newer models refuse {@code max_tokens}, and other servers of its format know nothing else. */
    ObjectNode body(URI address, String model, int maxTokens, JsonNode request) {
        ObjectNode body = Json.object()
                .put("model", model)
                .put(
                        address.toString().startsWith(OPENAI.usualBaseUrl) ? "max_completion_tokens" : "max_tokens",
                        maxTokens);
        ArrayNode messages = body.putArray("messages");
        request.path("systemPrompt").stringValueOpt().ifPresent(system -> {
            if (this == ANTHROPIC) {
                body.put("system", system);
            } else {
                messages.addObject().put("role", "system").put("content", system);
            }
        });
        request.path("messages")
                .forEach(message -> messages.addObject()
                        .put("role", Json.text(message.path("role")))
                        .set("content", content(message.path("content"))));
        if (request.path("temperature").isNumber()) {
            body.set("temperature", request.path("temperature"));
        }
        return request.path("stopSequences").isEmpty()
                ? body
                : body.set(this == ANTHROPIC ? "stop_sequences" : "stop", request.path("stopSequences"));
    }

    /** Nothing if the response holds no text, and no reason for that. */
    Optional<JsonNode> answer(JsonNode response, String model) {
        String text = this == ANTHROPIC
                ? response.path("content")
                        .valueStream()
                        .map(block -> Json.text(block.path("text")))
                        .collect(joining())
                : Json.text(response.at("/choices/0/message/content"));
        String stop = switch (Json.text(response.at(this == ANTHROPIC ? "/stop_reason" : "/choices/0/finish_reason"))) {
            case "max_tokens", "length" -> "maxTokens";
            case "stop_sequence" -> "stopSequence";
            case "", "end_turn", "stop", "eos", "eos_token" -> "endTurn";
            // Any other reason may mean that the text is not whole, and the caller has to know.
            case String other -> other;
        };
        ObjectNode answer = Json.object()
                .put("role", "assistant")
                .put("model", response.path("model").stringValueOpt().orElse(model))
                .put("stopReason", stop);
        return Optional.<JsonNode>of(
                        answer.set("content", Json.object().put("type", "text").put("text", text)))
                .filter(_ -> !text.isEmpty() || !stop.equals("endTurn"));
    }

    private JsonNode content(JsonNode content) {
        if (Json.text(content.path("type")).equals("text")) {
            return content.path("text");
        }
        return Json.array()
                .addAll((content.isArray() ? content.valueStream() : Stream.of(content))
                        .map(this::block)
                        .toList());
    }

    private JsonNode block(JsonNode block) {
        String type = Json.text(block.path("type"));
        String mimeType = Json.text(block.path("mimeType"));
        String data = Json.text(block.path("data"));
        return switch (type) {
            case "text" -> Json.object().put("type", type).set("text", block.path("text"));
            case "image" ->
                this == ANTHROPIC
                        ? Json.object()
                                .put("type", type)
                                .set(
                                        "source",
                                        Json.object()
                                                .put("type", "base64")
                                                .put("media_type", mimeType)
                                                .put("data", data))
                        : Json.object()
                                .put("type", "image_url")
                                .set("image_url", Json.object().put("url", "data:" + mimeType + ";base64," + data));
            default ->
                throw new SourceException(
                        SourceException.Kind.REFUSED,
                        "the configured model is sent only text and images, and not " + type);
        };
    }
}
