package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.model.Sampler;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.ModelSettings;
import dev.codemode.runtime.internal.settings.Policy;
import tools.jackson.databind.JsonNode;

/** The configured model, under a rate limit that all processes with this store share. */
public record MeteredModel(ModelSettings model, RateLimits rateLimits, Identity user) implements Sampler {
    @Override
    public JsonNode sample(JsonNode request) throws InterruptedException {
        Policy.Rate rate = model.rate().forUser(user);
        rateLimits.take(rate).ifPresent(wait -> {
            throw new SourceException(
                    SourceException.Kind.REFUSED,
                    "model.rateLimit is %d calls in %d s; the next is allowed in %d ms"
                            .formatted(rate.calls(), rate.period().toSeconds(), wait.toMillis()));
        });
        return model.endpoint().sample(request);
    }
}
