package dev.codemode.cli.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import dev.codemode.console.Operation;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A team server's REST routes. */
public final class RemoteGateway {
    private final String base;
    private final Endpoint endpoint;

    RemoteGateway(String url, Optional<String> token) {
        URI address = Urls.parse(url)
                .orElseThrow(() -> new IllegalArgumentException("--remote must start with http:// or https://"));
        this.base = Urls.shown(address).replaceFirst("(/mcp)?/?$", "");
        this.endpoint = new Endpoint(
                address,
                token.map(bearer -> Map.of("Authorization", "Bearer " + bearer.strip()))
                        .orElse(Map.of()));
    }

    /** The server's address, without any credential. */
    public String base() {
        return base;
    }

    /**
     * As {@link Operation#perform} does it in this process. A server that is not to be had is an {@link IOException}.
     */
    JsonNode perform(Operation operation, ObjectNode values) throws IOException, InterruptedException {
        ObjectNode rest = values.deepCopy();
        String path = operation
                .pathParameter()
                .map(name -> operation
                        .path()
                        .replace("{" + name + "}", Urls.encode(rest.remove(name).asString())))
                .orElse(operation.path());
        String query = rest.propertyStream()
                .map(value ->
                        value.getKey() + "=" + Urls.encode(value.getValue().asString("")))
                .collect(joining("&", "?", ""));
        Request request = operation.method().equals("POST")
                ? Request.post(URI.create(base + path), Map.of(), rest)
                : new Request(operation.method(), URI.create(base + path + query), Map.of(), new byte[0]);
        try (Response response = endpoint.send(request)) {
            return answerIn(response, new String(response.body().readAllBytes(), UTF_8));
        } catch (SourceException e) {
            throw new IOException(
                    e.getMessage()
                            + (e.kind() == SourceException.Kind.LOST
                                    ? ". It may have been done; `runs list` shows it"
                                    : ""),
                    e);
        }
    }

    private JsonNode answerIn(Response response, String body) throws IOException {
        JsonNode answer = Json.parseOrString(body);
        if (answer.isContainer() && (response.isSuccess() || answer.has("run"))) {
            return answer;
        }
        if (!answer.path("error").isString() || response.status() >= 429) {
            throw new IOException(response.describe(answer.path("error").asString("that is no answer of codemode's")));
        }
        throw new IllegalArgumentException(answer.path("error").stringValue()
                + (response.status() == 401 ? " at " + base + "; set CODEMODE_TOKEN, or give --token" : ""));
    }
}
