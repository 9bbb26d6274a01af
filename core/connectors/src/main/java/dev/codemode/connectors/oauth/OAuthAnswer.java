package dev.codemode.connectors.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Network;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What an authorization server answered. It is read loosely, since few keep to the standard as the library insists. */
record OAuthAnswer(int status, JsonNode json) {
    private static final Bounds BOUNDS = new Bounds(Duration.ofSeconds(30), Duration.ZERO, Duration.ZERO, 1_000_000);

    /** A redirect to another origin is not followed, since it would take the client's secret along. */
    static OAuthAnswer to(HTTPRequest request, Network network) {
        URI url = request.getURI();
        Map<String, String> headers = new HashMap<>(Map.of("Accept", "application/json"));
        request.getHeaderMap().forEach((name, values) -> headers.put(name, String.join(", ", values)));
        Request post = new Request("POST", url, headers, request.getBody().getBytes(UTF_8));
        try {
            return BOUNDS.forSetup().call(() -> {
                try (Response response =
                        new Endpoint(url, Map.of()).over(network).send(post)) {
                    return new OAuthAnswer(response.status(), fieldsIn(response.text(BOUNDS)));
                }
            });
        } catch (SourceException e) {
            throw AuthorizationServer.failure("cannot reach %s: %s".formatted(Urls.shown(url), e.getMessage()));
        } catch (InterruptedException _) {
            throw SourceException.cancelledUnsent();
        }
    }

    /** Slack and GitHub refuse with status 200. */
    boolean isRefusal() {
        return status / 100 != 2 || !error().isEmpty();
    }

    /** The error's code, or empty. */
    String error() {
        return Json.text(json.path("error"));
    }

    String describe() {
        return describe(error().isEmpty() ? "HTTP " + status : error(), Json.text(json.path("error_description")));
    }

    /** An error's code and words, and the setting to change if it is about the resource. */
    static String describe(String code, String description) {
        boolean isAboutResource = code.matches("invalid_target|invalid_resource")
                || description.matches("(?is).*(resource\\W+(request )?parameter|AADSTS9010(02|010)).*");
        return code
                + (description.isEmpty() ? "" : " (" + description + ")")
                + (isAboutResource ? ". Set oauth.resource to the value that it wants, or to false to send none" : "");
    }

    /** Some older servers answer with a form, whatever is asked for. */
    private static JsonNode fieldsIn(String body) {
        if (!body.matches("\\w++=\\S*+\\s*+")) {
            return Json.parseOrString(body);
        }
        ObjectNode fields = Json.object();
        try {
            URLUtils.parseParameters(body.strip()).forEach((name, values) -> fields.put(name, values.getFirst()));
        } catch (IllegalArgumentException _) {
            // It only looked like a form.
        }
        return fields;
    }
}
