package dev.codemode.connectors.openapi;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.openapi.internal.ApiAccess;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * An HTTP API, each of whose operations is a tool. Its document is read when first needed, and again if one of its
 * files changes.
 */
public final class OpenApiSource implements ToolSource {
    private static final System.Logger LOG = System.getLogger(OpenApiSource.class.getName());

    /** Looking at more files than this would slow every call, so those are looked at only for a fresh listing. */
    private static final int MAX_WATCHED_FILES = 64;

    private record Load(String stamp, CompletableFuture<LoadedApi> loaded, CompletableFuture<Listing> listing) {}

    private final OpenApi api;
    private final ApiAccess access;
    private @Nullable Load load;

    public OpenApiSource(OpenApi api) {
        this(api, ApiAccess.NONE);
    }

    /** For codemode's own use, like the type of the second argument. */
    public OpenApiSource(OpenApi api, ApiAccess access) {
        this.api = api;
        this.access = access;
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
        return load(true).listing();
    }

    @Override
    public List<String> warnings() {
        return latest().map(LoadedApi::warnings).orElse(List.of());
    }

    @Override
    public List<String> neededCredentials() {
        return latest().map(LoadedApi::neededCredentials).orElse(List.of());
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        LoadedApi loaded;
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
        HttpOptions options;
        Request request;
        try {
            options = HttpOptions.of(call.arguments(), operation.parameters(), loaded.presets());
            request = traced(RequestWriter.write(operation, loaded.presets(), call.arguments(), options), call);
        } catch (IllegalArgumentException e) {
            return ToolResult.error(String.valueOf(e.getMessage()));
        }
        call.onSent().run();
        return api.bounds().forCall().call(() -> {
            try (Response response = operation.target().endpoint().send(request)) {
                // The link of a write leads to a list that is to be read, and not to the same write again.
                Optional<JsonNode> next = Optional.ofNullable(response.headers().get("link"))
                        .filter(_ -> call.tool().traits().readOnly())
                        .flatMap(links -> new NextPage(operation, loaded.presets())
                                .argumentsFor(links, request.url(), call.arguments()));
                return new Results(operation, response, api.bounds()).read(options.wantsBlob(), next);
            }
        });
    }

    private static Request traced(Request request, ToolCall call) {
        Map<String, String> headers = new LinkedHashMap<>(request.headers());
        call.client().detail(Trace.class).ifPresent(trace -> headers.putAll(trace.fields()));
        return new Request(request.method(), request.url(), headers, request.body());
    }

    private synchronized Optional<LoadedApi> latest() {
        return load != null && load.loaded().state() == CompletableFuture.State.SUCCESS
                ? Optional.of(load.loaded().resultNow())
                : Optional.empty();
    }

    private synchronized Load load(boolean afresh) {
        String stamp = api.file().map(ConfigFile::stamp).orElse("");
        if (load == null
                || !load.stamp().equals(stamp)
                || load.loaded().isCompletedExceptionally()
                || latest().filter(loaded -> isOutOfDate(loaded, afresh)).isPresent()) {
            CompletableFuture<LoadedApi> loaded = CompletableFuture.supplyAsync(this::read, Thread::startVirtualThread);
            load = new Load(stamp, loaded, loaded.thenApply(LoadedApi::listing));
        }
        return load;
    }

    private boolean isOutOfDate(LoadedApi loaded, boolean afresh) {
        return api.file().isEmpty()
                ? afresh
                : (afresh || loaded.stamps().size() <= MAX_WATCHED_FILES) && loaded.hasEditedFiles();
    }

    private LoadedApi read() {
        try {
            LoadedApi loaded = LoadedApi.read(api, access);
            loaded.warnings().forEach(warning -> LOG.log(WARNING, "{0}: {1}", name(), warning));
            return loaded;
        } catch (SourceException e) {
            throw new SourceException(Kind.UNAVAILABLE, e.getMessage());
        } catch (InterruptedException _) {
            throw SourceException.cancelledUnsent();
        }
    }
}
