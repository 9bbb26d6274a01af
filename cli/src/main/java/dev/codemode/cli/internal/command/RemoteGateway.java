package dev.codemode.cli.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import dev.codemode.console.Operation;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A team server's REST routes. */
public final class RemoteGateway {
    private static final Duration CANCEL_PATIENCE = Duration.ofSeconds(5);
    private static final Duration BETWEEN_CANCELS = Duration.ofMillis(200);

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
    JsonNode perform(Operation operation, ObjectNode values, Gateway local) throws IOException, InterruptedException {
        if (!operation.makesRun()) {
            return send(operation, values, Map.of());
        }
        String handle = UUID.randomUUID().toString();
        CountDownLatch answered = new CountDownLatch(1);
        local.beforeExit(() -> cancel(handle, answered));
        try {
            return send(operation, values, Map.of(Operation.HANDLE_HEADER, handle));
        } finally {
            answered.countDown();
        }
    }

    /** It is asked again until the run has answered, since the first request may get there before the run does. */
    private void cancel(String handle, CountDownLatch answered) {
        Future<?> asking = Detached.start(() -> {
            while (answered.getCount() > 0) {
                var _ = send(Operation.CANCEL_REQUEST, Json.object().put("handle", handle), Map.of());
                Thread.sleep(BETWEEN_CANCELS);
            }
            return true;
        });
        try {
            if (!answered.await(CANCEL_PATIENCE.toMillis(), MILLISECONDS)) {
                Console.problem(hints().complete(
                                "the server did not stop the run, so it may go on; `codemode runs list` shows it"));
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        } finally {
            asking.cancel(true);
        }
    }

    /** The token is left out, since messages get pasted. */
    CommandHints hints() {
        return new CommandHints(List.of("--remote", base));
    }

    private JsonNode send(Operation operation, ObjectNode values, Map<String, String> headers)
            throws IOException, InterruptedException {
        ObjectNode rest = values.deepCopy();
        String path = operation
                .pathParameter()
                .map(name -> operation
                        .path()
                        .replace("{" + name + "}", Urls.encode(rest.remove(name).asString())))
                .orElse(operation.path());
        String query = rest.propertyStream()
                .map(value -> value.getKey() + "=" + Urls.encode(textOf(value.getValue())))
                .collect(joining("&", "?", ""));
        Request request = operation.method().matches("POST|PUT")
                ? withMethod(operation.method(), Request.post(URI.create(base + path), headers, rest))
                : new Request(operation.method(), URI.create(base + path + query), Map.of(), new byte[0]);
        try (Response response = endpoint.send(request)) {
            return answerIn(response, new String(response.body().readAllBytes(), UTF_8));
        } catch (SourceException e) {
            throw new IOException(
                    e.getMessage()
                            + (e.kind() == SourceException.Kind.LOST
                                    ? hints().complete(". It may have been done; `codemode runs list` shows it")
                                    : ""),
                    e);
        }
    }

    private static Request withMethod(String method, Request request) {
        return new Request(method, request.url(), request.headers(), request.body());
    }

    private static String textOf(JsonNode value) {
        return value.isArray() ? value.valueStream().map(Json::text).collect(joining(",")) : value.asString("");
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
