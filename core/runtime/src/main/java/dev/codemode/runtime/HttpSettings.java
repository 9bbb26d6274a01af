package dev.codemode.runtime;

import dev.codemode.runtime.internal.settings.HttpConfig;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The settings {@code http} and {@code auth}. A user's limits hold on each node by itself.
 *
 * @param url the address that clients know the server by, if that is not the one that it listens on
 * @param hosts further names that it goes by
 * @param origins other sites whose pages may send it requests
 */
public record HttpSettings(
        AuthSettings auth,
        Optional<URI> url,
        List<String> hosts,
        List<String> origins,
        int requestBytes,
        int requestsPerMinute,
        int concurrentRuns,
        Duration stopTimeout) {

    static HttpSettings of(HttpConfig config) {
        return new HttpSettings(
                AuthSettings.of(config.auth()),
                config.url(),
                config.hosts(),
                config.origins(),
                config.requestBytes(),
                config.requestsPerMinute(),
                config.concurrentRuns(),
                config.stopTimeout());
    }
}
