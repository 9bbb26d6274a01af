package dev.codemode.benchmarks.model;

import dev.codemode.catalog.Client;
import dev.codemode.connectors.model.ModelEndpoint;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import dev.codemode.runtime.internal.settings.Locations;
import dev.codemode.runtime.internal.settings.ModelSettings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The model of the user's configuration, and the secrets that a provider's error must not show. */
record UserModel(ModelEndpoint endpoint, Secrets secrets) {

    /** Finds the file as the command line does. It starts none of its servers, and opens no home but the scratch one. */
    static UserModel read(@Nullable Path named, Path scratch, Map<String, String> environment) {
        Path file = Locations.config(named, environment)
                .orElseGet(() -> Locations.home(null, environment).resolve("config.json"));
        String advice = ". Set codemode.model there, as docs/measurements.md shows";
        if (!Files.exists(file)) {
            throw new BenchmarkException("there is no configuration at " + file + advice);
        }
        Secrets secrets = new Secrets();
        ModelSettings model = new ConfigurationSource(
                        Optional.of(file), Optional.empty(), scratch, environment, InstantSource.system())
                .read(Client.NONE, secrets)
                .settings()
                .model()
                .orElseThrow(() -> new BenchmarkException(file + " names no model" + advice));
        if (model.endpoint() instanceof ModelSettings.Unusable unusable) {
            throw new BenchmarkException(unusable.reason());
        }
        return new UserModel((ModelEndpoint) model.endpoint(), secrets);
    }
}
