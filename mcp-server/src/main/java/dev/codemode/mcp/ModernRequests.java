package dev.codemode.mcp;

import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Meta;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Answers the requests of revision 2026-07-28, each of which says for itself who is asking. */
final class ModernRequests {
    private static final Set<String> CACHEABLE = Set.of(
            "server/discover",
            "tools/list",
            "prompts/list",
            "resources/list",
            "resources/templates/list",
            "resources/read");

    private final Methods methods;
    private final ModernTasks tasks;
    private final PausedCalls paused;

    ModernRequests(Methods methods) {
        this.methods = methods;
        this.tasks = new ModernTasks(methods);
        this.paused = new PausedCalls(methods.peers());
    }

    static boolean isOne(JsonNode request) {
        return request.at("/params/_meta").has(Meta.REVISION)
                || Rpc.method(request).equals("server/discover");
    }

    static JsonNode revisionIn(JsonNode request) {
        return request.at("/params/_meta").path(Meta.REVISION);
    }

    static JsonNode capabilitiesIn(JsonNode request) {
        return request.at("/params/_meta").path(Meta.CAPABILITIES);
    }

    JsonNode answer(JsonNode request, String session, MessageSink sink) throws InterruptedException {
        requireMeta(request);
        requireRevision(request);
        String method = Rpc.method(request);
        ObjectNode result = switch (method) {
            case "server/discover" ->
                Json.object()
                        .putPOJO("supportedVersions", Revisions.ALL)
                        .set("capabilities", Methods.capabilities().setAll(ModernTasks.extension()))
                        .put("instructions", methods.tools().instructions());
            case "subscriptions/listen" -> listen(request, sink);
            case "tasks/get", "tasks/update", "tasks/cancel" ->
                tasks.answer(method, request.path("params"), session, capabilitiesIn(request));
            default ->
                Methods.runs(method) ? call(request, session, sink) : methods.read(method, request.path("params"));
        };
        if (CACHEABLE.contains(method) && !result.has("inputRequests")) {
            result.put("ttlMs", 0).put("cacheScope", "private");
        }
        result.withObjectProperty("_meta").set(Meta.SERVER, Meta.identity());
        return result.has("resultType") ? result : result.put("resultType", "complete");
    }

    static void requireMeta(JsonNode request) {
        if (!revisionIn(request).isString() || !capabilitiesIn(request).isObject()) {
            throw new RpcException(
                    RpcException.INVALID_PARAMS, "_meta must have " + Meta.REVISION + " and " + Meta.CAPABILITIES);
        }
    }

    static void requireRevision(JsonNode request) {
        String revision = Json.text(revisionIn(request));
        if (!revision.equals(Revisions.MODERN)) {
            throw unsupported(revision);
        }
    }

    static RpcException unsupported(String revision) {
        return new RpcException(
                RpcException.UNSUPPORTED_REVISION,
                "Unsupported protocol version. Those before " + Revisions.MODERN + " begin with initialize.",
                Json.object().put("requested", revision).putPOJO("supported", Revisions.ALL));
    }

    private ObjectNode call(JsonNode request, String session, MessageSink sink) throws InterruptedException {
        JsonNode params = request.path("params");
        Optional<String> state = params.path("requestState").stringValueOpt();
        if (state.isPresent()) {
            return paused.resume(state.get(), params, sink);
        }
        MultiRoundTripCall.Work work = (asker, progress) -> {
            RemoteClient client =
                    new RemoteClient(session, capabilitiesIn(request), asker, params.path("_meta"), progress);
            return Rpc.method(request).equals("tools/call") && ModernTasks.areTakenBy(client.capabilities())
                    ? tasks.call(params, session, client)
                    : methods.run(Rpc.method(request), params, session, Revisions.MODERN, client);
        };
        MultiRoundTripCall call = new MultiRoundTripCall(params);
        return paused.keep(call, call.serveRequest(params, sink, Optional.of(work)));
    }

    /** Ends only by being cancelled. */
    private ObjectNode listen(JsonNode request, MessageSink sink) throws InterruptedException {
        ObjectNode granted = Json.object();
        JsonNode wanted = request.at("/params/notifications");
        Set<Listings.Kind> kinds = Stream.of(Listings.Kind.values())
                .filter(kind -> Json.isTrue(wanted.path(kind.listName() + "ListChanged")))
                .collect(toSet());
        kinds.stream().sorted().forEach(kind -> granted.put(kind.listName() + "ListChanged", true));
        WatchedResources watched = new WatchedResources(methods.tools());
        for (JsonNode uri : wanted.path("resourceSubscriptions")) {
            try {
                var _ = watched.add(Json.text(uri));
                granted.withArrayProperty("resourceSubscriptions").add(uri);
            } catch (RpcException _) {
                // The acknowledgement shows the client that this one is not granted.
            }
        }
        Supplier<ObjectNode> tagged =
                () -> Json.object().set("_meta", Json.object().set(Meta.SUBSCRIPTION, request.path("id")));
        sink.send(Rpc.notification(
                "notifications/subscriptions/acknowledged", tagged.get().set("notifications", granted)));
        try (Listings.Subscription _ = methods.listings()
                .subscribe(
                        kinds,
                        watched,
                        (method, params) ->
                                sink.send(Rpc.notification(method, tagged.get().setAll(params))))) {
            new CountDownLatch(1).await();
        }
        return tagged.get();
    }
}
