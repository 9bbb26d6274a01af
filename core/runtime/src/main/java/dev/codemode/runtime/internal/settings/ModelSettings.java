package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Spelling;
import dev.codemode.connectors.SecretSpotter;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.http.Network;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.model.ModelApi;
import dev.codemode.connectors.model.ModelEndpoint;
import dev.codemode.connectors.model.Sampler;
import dev.codemode.runtime.internal.common.Secrets;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** The setting {@code model}. */
public record ModelSettings(Sampler endpoint, Policy.Rate rate, boolean answersServers) {
    private static final List<String> KEYS =
            List.of("provider", "name", "baseUrl", "apiKey", "maxTokens", "timeoutMs", "rateLimit", "sampling");
    private static final Policy.Rate USUAL_RATE = new Policy.Rate("model", 30, Duration.ofMinutes(1), false);

    /** In place of a model whose setting lacks something, such as a variable. */
    public record Unusable(String reason) implements Sampler {
        @Override
        public JsonNode sample(JsonNode request) {
            throw new SourceException(SourceException.Kind.UNAVAILABLE, reason);
        }
    }

    static Optional<ModelSettings> read(Section section, Variables variables, Network network, Secrets secrets) {
        if (!section.isPresent()) {
            return Optional.empty();
        }
        section.expectKeys(KEYS);
        // If it were ignored, the key and the prompts would go to the provider's own address.
        section.keys().stream()
                .filter(key -> !KEYS.contains(key)
                        && !section.get("baseUrl").isPresent()
                        && Spelling.nearest(key, KEYS).isEmpty())
                .filter(key -> key.matches("(?i).*(url|uri|base|host|endpoint|server|address).*")
                        || Json.text(section.get(key).node()).contains("://"))
                .forEach(key -> section.get(key).problem("is not a setting; did you mean baseUrl?"));
        ModelApi api =
                section.get("provider").required().oneOf(ModelApi.values()).orElse(ModelApi.OLLAMA);
        String name = variables.expand(section.get("name").required().string().orElse(""));
        String key = variables.expand(section.get("apiKey").string().orElse(""));
        new SecretSpotter(secrets::learn).add(section.get("apiKey").path(), key);
        Optional<URI> base = Urls.parse(
                section.get("baseUrl").string().map(variables::expand).orElse(api.usualBaseUrl()));
        int maxTokens = section.get("maxTokens").integer(1, 1_000_000).orElse(4096);
        Duration timeout =
                Duration.ofMillis(section.get("timeoutMs").integer(1, 3_600_000).orElse(120_000));
        Optional<String> lacking = variables.lacking();
        if (base.isEmpty() && lacking.isEmpty()) {
            section.get("baseUrl").problem("must be a whole address that starts with http:// or https://");
        }
        Sampler endpoint = base.isPresent() && lacking.isEmpty()
                ? new ModelEndpoint(api, base.get(), key, name, maxTokens, timeout, network)
                : new Unusable(section.path() + " uses " + lacking.orElse(""));
        return Optional.of(new ModelSettings(
                endpoint,
                Policy.readRate(section.get("rateLimit"), USUAL_RATE.key()).orElse(USUAL_RATE),
                section.get("sampling").bool().orElse(true)));
    }
}
