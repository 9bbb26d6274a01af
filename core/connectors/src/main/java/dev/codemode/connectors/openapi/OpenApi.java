package dev.codemode.connectors.openapi;

import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Urls;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * An HTTP API as its entry describes it.
 *
 * @param document a {@code file:} address, or one on the web
 * @param baseUrl where requests go, if not where the document says
 * @param query parameters that every request has, such as an API key
 * @param headerNames those that every request has
 * @param endpoints gives an address the entry's credentials
 */
public record OpenApi(
        String name,
        URI document,
        Optional<URI> baseUrl,
        Map<String, String> query,
        Set<String> headerNames,
        Function<URI, Endpoint> endpoints,
        Bounds bounds) {

    Optional<Path> file() {
        return document.getScheme().equals("file") ? Optional.of(Path.of(document)) : Optional.empty();
    }

    SourceException unusable(String why) {
        return new SourceException(
                SourceException.Kind.UNAVAILABLE,
                file().map(Path::toString).orElseGet(() -> Urls.shown(document)) + ": " + why);
    }
}
