package dev.codemode.connectors.model;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.Tool;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Network;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One model of one provider. Asking has no effect but its cost, so an answer such as 429 is waited out. */
public final class ModelEndpoint implements Sampler {
    private static final int RETRIES = 3;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(500);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(60);
    private static final int MAX_ANSWER_BYTES = 8_000_000;

    private record Outcome(int status, String body, String description, Optional<Duration> retryAfter) {}

    private final ModelApi api;
    private final Endpoint endpoint;
    private final String model;
    private final int maxTokens;
    private final Bounds bounds;

    /** Whether the server has refused the name that its address suggests for the limit on tokens. */
    private volatile boolean wantsOtherLimit;

    /** No request is granted more than {@code maxTokens}. The key may be empty. */
    public ModelEndpoint(ModelApi api, URI baseUrl, String key, String model, int maxTokens, Duration timeout) {
        this(api, baseUrl, key, model, maxTokens, timeout, Network.ofProcess());
    }

    /** For a provider that is reached over this network. */
    public ModelEndpoint(
            ModelApi api, URI baseUrl, String key, String model, int maxTokens, Duration timeout, Network network) {
        this.api = api;
        this.endpoint = new Endpoint(api.address(baseUrl), api.headers(key)).over(network);
        this.model = model;
        this.maxTokens = maxTokens;
        this.bounds = new Bounds(timeout, timeout, Duration.ZERO, MAX_ANSWER_BYTES);
    }

    @Override
    public JsonNode sample(JsonNode request) throws InterruptedException {
        JsonNode body = api.body(
                endpoint.url(),
                model,
                Math.min(maxTokens, request.path("maxTokens").asInt(maxTokens)),
                request);
        return api.answer(send(body), model)
                .orElseThrow(
                        () -> new SourceException(Kind.REFUSED, Urls.shown(endpoint.url()) + " answered with no text"));
    }

    /** A new conversation, in which the model may call these tools. Nothing is sent yet. */
    public Conversation converse(String systemPrompt, List<Tool> tools) {
        ToolCallFormat format = api == ModelApi.ANTHROPIC ? new AnthropicToolCalls() : new OpenAiToolCalls();
        ObjectNode body =
                api.body(endpoint.url(), model, maxTokens, Json.object().put("systemPrompt", systemPrompt));
        tools.forEach(tool -> body.withArrayProperty("tools").add(format.declaration(tool)));
        return new Conversation(format, body, Urls.shown(endpoint.url()), this::send);
    }

    private JsonNode send(JsonNode body) throws InterruptedException {
        for (int tries = 0; ; tries++) {
            boolean usesOtherLimit = wantsOtherLimit;
            Outcome outcome = bounds.forCall().call(() -> post(usesOtherLimit ? withOtherLimit(body) : body));
            if (!usesOtherLimit && refusesLimit(outcome, body)) {
                Outcome other = bounds.forCall().call(() -> post(withOtherLimit(body)));
                wantsOtherLimit = other.status() != outcome.status();
                outcome = wantsOtherLimit ? other : outcome;
            }
            if (outcome.status() / 100 == 2) {
                return Json.parseOrString(outcome.body());
            }
            Duration pause = outcome.retryAfter().orElse(FIRST_PAUSE.multipliedBy(1L << tries));
            if (tries == RETRIES
                    || (outcome.status() != 429 && outcome.status() < 500)
                    || pause.compareTo(MAX_PAUSE) > 0) {
                throw new SourceException(Kind.REFUSED, outcome.description());
            }
            Thread.sleep(pause);
        }
    }

    /** Azure and many proxies serve OpenAI's newer models, and want what those want. */
    private boolean refusesLimit(Outcome outcome, JsonNode body) {
        return api != ModelApi.ANTHROPIC
                && (outcome.status() == 400 || outcome.status() == 422)
                && outcome.body().matches("(?s).*max_(completion_)?tokens.*")
                && body.has("max_tokens");
    }

    private static JsonNode withOtherLimit(JsonNode body) {
        ObjectNode changed = Json.object().setAll(body.asObject());
        return changed.set("max_completion_tokens", changed.remove("max_tokens"));
    }

    private Outcome post(JsonNode body) throws InterruptedException {
        try (Response response = endpoint.send(Request.post(endpoint.url(), Map.of(), body))) {
            String text = response.text(bounds);
            return new Outcome(
                    response.status(),
                    text,
                    response.describe(Json.parseOrString(text)
                            .at("/error/message")
                            .stringValueOpt()
                            .orElse(text)),
                    response.retryAfter());
        }
    }
}
