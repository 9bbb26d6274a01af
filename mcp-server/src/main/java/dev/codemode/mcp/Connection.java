package dev.codemode.mcp;

import static java.lang.System.Logger.Level.ERROR;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.protocol.Frame;
import dev.codemode.protocol.Meta;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.Peers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.MissingNode;

/**
 * Handles one client's messages, in a classic or the modern revision. Each request runs on a virtual thread, and
 * cancelling the request interrupts that thread.
 */
final class Connection {
    private static final System.Logger LOG = System.getLogger(Connection.class.getName());

    private static final Duration PEER_PATIENCE = Duration.ofSeconds(2);

    private final Methods methods;
    private final ModernRequests modern;
    private final String session;
    private final OpenQuestions questions;
    private final Map<String, CompletableFuture<JsonNode>> requests = new ConcurrentHashMap<>();
    private final WatchedResources watched;
    private volatile JsonNode capabilities;
    private volatile String revision;

    /** The capabilities and the revision are those of a classic client that has said hello already. */
    Connection(
            Methods methods,
            ModernRequests modern,
            String session,
            JsonNode capabilities,
            String revision,
            WatchedResources watched) {
        this.revision = revision;
        this.watched = watched;
        this.methods = methods;
        this.modern = modern;
        this.session = session;
        this.questions = new OpenQuestions(methods.peers(), session);
        this.capabilities = capabilities;
    }

    /** Short, since a model may have to repeat it, and yet not to be guessed. */
    static String newSession() {
        UUID random = UUID.randomUUID();
        return "s_"
                + Long.toUnsignedString(
                        random.getMostSignificantBits() ^ random.getLeastSignificantBits(), Character.MAX_RADIX);
    }

    /** The classic revision to speak with a client that has sent this {@code initialize}. */
    static String revisionFor(JsonNode hello) {
        String wanted = Json.text(hello.at("/params/protocolVersion"));
        return Revisions.CLASSIC.contains(wanted) ? wanted : Revisions.CLASSIC.getFirst();
    }

    /** A classic client, for the time between its requests. */
    Client between(MessageSink sink) {
        return new RemoteClient(session, capabilities, questions.through(sink.uninterruptible()));
    }

    /**
     * The response, or for a batch the array of them. It is a missing node if none is due. Cancelling it cancels the
     * work. Whatever else there is to say about these messages goes to the sink.
     */
    CompletableFuture<JsonNode> receive(Frame.Messages frame, MessageSink sink) {
        return gather(frame, message -> receive(message, sink));
    }

    /** Like {@link #receive(Frame.Messages, MessageSink)}, with each message's response from the function. */
    static CompletableFuture<JsonNode> gather(
            Frame.Messages frame, Function<JsonNode, CompletableFuture<JsonNode>> responder) {
        List<CompletableFuture<JsonNode>> responses =
                frame.messages().stream().map(responder).toList();
        if (!frame.isBatch() && responses.size() == 1) {
            return responses.getFirst();
        }
        return CompletableFuture.allOf(responses.toArray(CompletableFuture<?>[]::new))
                .thenApply(_ -> {
                    List<JsonNode> due = responses.stream()
                            .map(CompletableFuture::join)
                            .filter(response -> !response.isMissingNode())
                            .toList();
                    return due.isEmpty()
                            ? MissingNode.getInstance()
                            : Json.array().addAll(due);
                });
    }

    boolean isBusy() {
        return requests.values().stream().anyMatch(response -> !response.isDone());
    }

    void cancelAll() {
        requests.values().forEach(response -> response.complete(MissingNode.getInstance()));
    }

    /** Has one node after another cancel the session's requests, until none has any. Does not wait. */
    static void cancelElsewhere(Peers peers, String session) {
        var _ = Detached.start(() -> {
            for (boolean wasTaken = true; wasTaken; ) {
                wasTaken = peers.ask(session + " end", Json.object(), PEER_PATIENCE)
                        .isPresent();
            }
            return true;
        });
    }

    CompletableFuture<JsonNode> receive(JsonNode message, MessageSink sink) {
        if (Rpc.isRequest(message)) {
            if (Rpc.method(message).equals("initialize")) {
                capabilities = message.at("/params/capabilities");
                revision = revisionFor(message);
            }
            return start(message, sink);
        }
        if (Rpc.isResponse(message)) {
            questions.onResponse(message);
        } else if (Rpc.method(message).equals(Rpc.CANCELLED)) {
            String key = message.at("/params/requestId").toString();
            Optional.ofNullable(requests.get(key))
                    .ifPresentOrElse(
                            response -> response.complete(MissingNode.getInstance()),
                            () -> Thread.startVirtualThread(
                                    () -> methods.peers().tell(session + " request " + key, Json.object())));
        } else if (Rpc.method(message).isEmpty()) {
            return CompletableFuture.completedFuture(Rpc.error(
                    Rpc.hasId(message) ? message.path("id") : MissingNode.getInstance(),
                    new RpcException(RpcException.INVALID_REQUEST, "The message is no JSON-RPC request")));
        }
        return CompletableFuture.completedFuture(MissingNode.getInstance());
    }

    private CompletableFuture<JsonNode> start(JsonNode request, MessageSink sink) {
        String key = request.path("id").toString();
        CompletableFuture<JsonNode> response = new CompletableFuture<>();
        requests.put(key, response);
        Peers peers = ModernRequests.isOne(request) ? Peers.NONE : methods.peers();
        Peers.Handler cancel = _ -> BooleanNode.valueOf(response.complete(MissingNode.getInstance()));
        // Some clients use an id again, and a late cancellation must not fit the next request.
        Peers.Listening forItself = peers.listenFromNow(session + " request " + key, cancel);
        Peers.Listening forAll = peers.listen(session + " end", _ -> {
            cancelAll();
            return BooleanNode.TRUE;
        });
        Thread thread = Thread.ofVirtual().unstarted(() -> response.complete(respond(request, sink.uninterruptible())));
        var _ = response.whenComplete((sent, _) -> {
            requests.remove(key, response);
            forItself.close();
            forAll.close();
            if (sent == null || sent.isMissingNode()) {
                thread.interrupt();
            }
        });
        thread.start();
        return response;
    }

    private JsonNode respond(JsonNode request, MessageSink sink) {
        JsonNode id = request.path("id");
        try {
            return Rpc.result(
                    id,
                    ModernRequests.isOne(request)
                            ? modern.answer(request, session, sink)
                            : answerClassic(request, sink));
        } catch (InterruptedException _) {
            return MissingNode.getInstance();
        } catch (RuntimeException | Error e) {
            if ((e instanceof CompletionException ? e.getCause() : e) instanceof RpcException refusal) {
                return Rpc.error(id, refusal);
            }
            LOG.log(ERROR, "a request failed", e);
            return Rpc.error(
                    id, new RpcException(RpcException.INTERNAL_ERROR, "The gateway failed; its log has the details"));
        }
    }

    private JsonNode answerClassic(JsonNode request, MessageSink sink) throws InterruptedException {
        JsonNode params = request.path("params");
        RemoteClient client =
                new RemoteClient(session, capabilities, questions.through(sink), params.path("_meta"), sink);
        boolean hasTasks = Revisions.hasClassicTasks(revision);
        return switch (Rpc.method(request)) {
            case "initialize" ->
                Json.object()
                        .put("protocolVersion", revision)
                        .set(
                                "capabilities",
                                hasTasks
                                        ? Methods.capabilities().set("tasks", ClassicTasks.capability())
                                        : Methods.capabilities())
                        .set("serverInfo", Meta.identity())
                        .put("instructions", methods.tools().instructions());
            case "ping" -> Json.object();
            case "resources/subscribe" -> watched.add(Json.text(params.path("uri")));
            case "resources/unsubscribe" -> watched.remove(Json.text(params.path("uri")));
            case String method
            when hasTasks && ClassicTasks.isOne(method, params) ->
                new ClassicTasks(methods, revision).answer(method, params, session, client);
            case String method
            when hasTasks && method.equals("tools/list") ->
                new ClassicTasks(methods, revision).marked(methods.read(method, params));
            case String method when Methods.runs(method) -> methods.run(method, params, session, revision, client);
            case String method -> methods.read(method, params);
        };
    }
}
