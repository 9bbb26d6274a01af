package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.config.Documents;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import tools.jackson.databind.JsonNode;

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
    private static final int MAX_DOCUMENT_BYTES = 64_000_000;

    Optional<Path> file() {
        return document.getScheme().equals("file") ? Optional.of(Path.of(document)) : Optional.empty();
    }

    /** Throws {@link SourceException} unless it is a document of OpenAPI 3. */
    JsonNode read() throws InterruptedException {
        try {
            JsonNode parsed = Documents.parse(
                    file().isPresent()
                            ? ConfigFile.text(file().get())
                            : bounds.forSetup().call(this::download));
            if (!parsed.path("openapi").asString("").startsWith("3.")) {
                throw unusable(
                        parsed.has("swagger")
                                ? "it is Swagger 2.0; convert it to OpenAPI 3"
                                : "it is no OpenAPI 3 document");
            }
            return parsed;
        } catch (ConfigException e) {
            throw new SourceException(SourceException.Kind.UNAVAILABLE, String.valueOf(e.getMessage()));
        } catch (IllegalArgumentException e) {
            throw unusable(String.valueOf(e.getMessage()));
        }
    }

    /** The configured address, or else the document's first server. */
    URI base(JsonNode parsed) {
        JsonNode server = parsed.at("/servers/0");
        String address = Operation.PLACEHOLDER
                .matcher(server.path("url").asString("/"))
                .replaceAll(variable -> Matcher.quoteReplacement(server.path("variables")
                        .path(variable.group(1))
                        .path("default")
                        .asString(variable.group())));
        return baseUrl.or(() -> file().isPresent() ? Urls.parse(address) : Urls.resolve(document, address))
                .orElseThrow(() -> unusable("it does not say where the API is; set baseUrl"));
    }

    boolean configures(JsonNode parameter) {
        String name = Json.text(parameter.path("name"));
        return switch (Json.text(parameter.path("in"))) {
            case "query" -> query.containsKey(name);
            case "header" -> headerNames.stream().anyMatch(name::equalsIgnoreCase);
            default -> false;
        };
    }

    /** The credentials are the API's, and go along only if the document is known to be at the same place. */
    private String download() throws InterruptedException {
        Endpoint api = endpoints.apply(baseUrl.orElse(document));
        try (Response response = api.send(Request.get(document, Map.of()))) {
            if (!response.isSuccess()) {
                throw new SourceException(
                        SourceException.Kind.UNAVAILABLE, "its document cannot be fetched: " + response.describe(""));
            }
            return response.text(new Bounds(
                    bounds.connectTimeout(), bounds.callTimeout(), bounds.pollInterval(), MAX_DOCUMENT_BYTES));
        }
    }

    private SourceException unusable(String why) {
        return new SourceException(
                SourceException.Kind.UNAVAILABLE,
                file().map(Path::toString).orElseGet(() -> Urls.shown(document)) + ": " + why);
    }
}
