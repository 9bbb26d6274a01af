package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * An HTTP API, each of whose operations is a tool. Its document is read when first needed, and again if its file
 * changes.
 */
public final class OpenApiSource implements ToolSource {
    private record Loaded(Listing listing, Map<String, Operation> operations, Endpoint endpoint) {}

    private record Load(String stamp, CompletableFuture<Loaded> loaded, CompletableFuture<Listing> listing) {}

    private final OpenApi api;
    private @Nullable Load load;

    public OpenApiSource(OpenApi api) {
        this.api = api;
    }

    @Override
    public String name() {
        return api.name();
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return load(false).listing();
    }

    @Override
    public CompletableFuture<Listing> freshListing() {
        return load(api.file().isEmpty()).listing();
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        Loaded loaded;
        try {
            loaded = Detached.await(load(false).loaded());
        } catch (InterruptedException _) {
            throw SourceException.cancelledUnsent();
        }
        Operation operation = Optional.ofNullable(
                        loaded.operations().get(call.tool().name()))
                .orElseThrow(() -> new SourceException(
                        Kind.UNAVAILABLE,
                        "its document no longer has " + call.tool().name()));
        Request request;
        try {
            request = operation.request(loaded.endpoint().url(), api.query(), call.arguments());
        } catch (IllegalArgumentException e) {
            return ToolResult.error(String.valueOf(e.getMessage()));
        }
        call.onSent().run();
        return api.bounds().forCall().call(() -> {
            try (Response response = loaded.endpoint().send(request)) {
                return resultOf(operation, response);
            }
        });
    }

    private ToolResult resultOf(Operation operation, Response response) {
        boolean reads = operation.tool().traits().readOnly();
        // This is how many APIs say that a write is done, and where its outcome is.
        if (!reads && response.status() >= 301 && response.status() <= 303) {
            return ToolResult.of(Json.object()
                    .put("status", response.status())
                    .put("location", response.header("Location").orElse("")));
        }
        if (response.isSuccess()) {
            return valueOf(response);
        }
        String body = response.text(api.bounds());
        JsonNode data = Json.object().put("status", response.status()).set("body", Json.parseOrString(body));
        return switch (response.status()) {
            // A proxy says these when the server behind it may have done the work.
            case 502, 504 ->
                throw SourceException.passing(reads ? Kind.REFUSED : Kind.LOST, response.describe(body))
                        .withData(data);
            case 429, 503 ->
                throw SourceException.passing(Kind.REFUSED, response.describe(body))
                        .withData(data);
            default -> ToolResult.error(response.describe(body), data);
        };
    }

    private ToolResult valueOf(Response response) {
        String type = response.mediaType();
        if (!type.isEmpty() && !type.matches("text/.*|.*(json|xml|yaml|javascript|urlencoded).*")) {
            String kind = type.matches("(image|audio)/.*") ? type.substring(0, type.indexOf('/')) : "blob";
            return ToolResult.of(Json.object()
                    .put("type", kind)
                    .put("mimeType", type)
                    .put("data", Base64.getEncoder().encodeToString(response.bytes(api.bounds()))));
        }
        String text = response.text(api.bounds());
        if (text.isEmpty()) {
            return new ToolResult(Json.object().set("content", Json.array()));
        }
        boolean isScalar = Operation.isJson(type) && !Json.isContainer(text) && Json.isContainer("[" + text + "]");
        return isScalar
                ? new ToolResult(Json.object()
                        .set("structuredContent", Json.parse("[" + text + "]").path(0)))
                : ToolResult.ofText(text);
    }

    private synchronized Load load(boolean afresh) {
        String stamp = api.file().map(ConfigFile::stamp).orElse("");
        if (load == null
                || !load.stamp().equals(stamp)
                || load.loaded().isCompletedExceptionally()
                || (afresh && load.loaded().isDone())) {
            CompletableFuture<Loaded> loaded = CompletableFuture.supplyAsync(this::read, Thread::startVirtualThread);
            load = new Load(stamp, loaded, loaded.thenApply(Loaded::listing));
        }
        return load;
    }

    private Loaded read() {
        try {
            JsonNode document = api.read();
            List<Operation> operations = new OperationReader(document, api::configures).operations();
            JsonNode info = document.path("info");
            return new Loaded(
                    new Listing(
                            Json.text(info.path(info.has("summary") ? "summary" : "title")),
                            operations.stream().map(Operation::tool).toList()),
                    operations.stream()
                            .collect(Collectors.toMap(
                                    operation -> operation.tool().name(), Function.identity())),
                    api.endpoints().apply(api.base(document)));
        } catch (SourceException e) {
            throw new SourceException(Kind.UNAVAILABLE, e.getMessage());
        } catch (InterruptedException _) {
            throw SourceException.cancelledUnsent();
        }
    }
}
