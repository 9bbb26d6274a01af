package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.http.Urls;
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
public record HttpConfig(
        AuthConfig auth,
        Optional<URI> url,
        List<String> hosts,
        List<String> origins,
        int requestBytes,
        int requestsPerMinute,
        int concurrentRuns,
        Duration stopTimeout) {
    private static final int UNLIMITED = 100_000_000;

    static HttpConfig read(Section http, AuthConfig auth, Variables variables) {
        http.expectKeys(List.of(
                "url",
                "allowedHosts",
                "allowedOrigins",
                "requestBytes",
                "requestsPerMinute",
                "concurrentRuns",
                "stopTimeoutMs"));
        Optional<URI> url = readUrl(http.get("url"), variables);
        if (url.filter(whole -> !whole.getPath().matches("/?")).isPresent()) {
            http.get("url").problem("must have no path");
        }
        // Without authentication all clients are one user, and the sandbox's own limits are the ones that matter.
        return new HttpConfig(
                auth,
                url.map(Urls::origin).map(URI::create),
                http.get("allowedHosts").strings(),
                http.get("allowedOrigins").elements().stream()
                        .flatMap(origin -> readUrl(origin, variables).stream())
                        .map(Urls::origin)
                        .toList(),
                http.get("requestBytes").integer(1000, 500_000_000).orElse(32_000_000),
                http.get("requestsPerMinute").integer(1, UNLIMITED).orElse(auth.isOn() ? 6000 : UNLIMITED),
                http.get("concurrentRuns").integer(1, UNLIMITED).orElse(auth.isOn() ? 64 : UNLIMITED),
                Duration.ofMillis(
                        http.get("stopTimeoutMs").integer(0, 3_600_000).orElse(30_000)));
    }

    static Optional<URI> readUrl(Section section, Variables variables) {
        Optional<String> text = section.string().map(variables::expand);
        Optional<URI> url = text.flatMap(Urls::parse);
        if (text.isPresent() && url.isEmpty()) {
            section.problem(variables
                    .lacking()
                    .map(what -> "uses " + what)
                    .orElse("must be a whole address that starts with http:// or https://"));
        }
        return url;
    }
}
