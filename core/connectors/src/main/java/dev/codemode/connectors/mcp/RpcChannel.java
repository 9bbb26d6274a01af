package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.INFO;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.internal.Tenant;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.protocol.Meta;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Sends JSON-RPC requests and notifications over one transport, in the form of the MCP revision that it is set to. */
final class RpcChannel implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(RpcChannel.class.getName());

    /**
     * How long a stream may stay open after its answer. One that ends by itself leaves its connection fit for reuse.
     */
    private static final Executor SOON =
            CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Thread::startVirtualThread);

    /** These carry what a user has typed, and do not say which user. */
    private static final Set<String> UNATTRIBUTED = Set.of("completion/complete", "resources/subscribe");

    private static final int MAX_WAITS = 2;
    private static final Duration PAGE_LIFETIME = Duration.ofMinutes(30);

    private final String server;
    private final ClientRelay relay;
    private final Consumer<JsonNode> onNotification;
    private final MessageRouter router;
    private final CompletableFuture<Transport> transport = new CompletableFuture<>();
    private final AtomicLong lastId = new AtomicLong();
    private final Map<String, Future<?>> openQuestions = new ConcurrentHashMap<>();
    private final Map<String, CompletableFuture<Boolean>> openPages = new ConcurrentHashMap<>();
    private volatile String revision = "";
    private volatile boolean acceptsTasks;

    RpcChannel(String server, Bounds bounds, ClientRelay relay, Consumer<JsonNode> onNotification) {
        this.server = server;
        this.relay = relay;
        this.onNotification = onNotification;
        this.router = new MessageRouter(server, bounds.maxResultBytes(), this::onMessage);
    }

    void open(Transport.Opener opener) throws InterruptedException {
        Transport opened = opener.open(router);
        if (!transport.complete(opened)) {
            opened.close();
            throw new SourceException(Kind.UNAVAILABLE, "the gateway is shutting down");
        }
    }

    Transport transport() {
        return transport.join();
    }

    ClientRelay relay() {
        return relay;
    }

    /** Empty before a classic handshake. */
    void speak(String revision) {
        this.revision = revision;
    }

    String revision() {
        return revision;
    }

    boolean isModern() {
        return revision.equals(Revisions.MODERN);
    }

    /** From now on a modern server is told that it may answer with a task. */
    void acceptTasks() {
        acceptsTasks = true;
    }

    long newId() {
        return lastId.incrementAndGet();
    }

    /** Done when the server says that the person has finished with the page of this elicitation. */
    CompletableFuture<?> completionOf(String elicitationId) {
        CompletableFuture<Boolean> page = openPages.computeIfAbsent(elicitationId, _ -> new CompletableFuture<>());
        var _ = page.orTimeout(PAGE_LIFETIME.toSeconds(), TimeUnit.SECONDS)
                .whenComplete((_, _) -> openPages.remove(elicitationId));
        return page;
    }

    /** Goes on taking a request's progress and questions to its client, though it has been answered with a task. */
    MessageRouter.Following follow(long id, Client client) {
        return router.follow(id, client);
    }

    /** For a task that is given up on, and that the server may yet ask about. */
    void abandon(long id) {
        var _ = router.abandon(id);
    }

    /** A request of the gateway's own. None of those writes, so it is sent again after a pause that the server asks for. */
    JsonNode request(String method, ObjectNode params, Bounds.Deadline deadline) throws InterruptedException {
        for (int waits = 0; ; waits++) {
            try {
                return request(newId(), method, params, Map.of(), Optional.empty(), deadline);
            } catch (SourceException e) {
                if (waits == MAX_WAITS) {
                    throw e;
                }
                Thread.sleep(e.retryAfter().filter(deadline::allows).orElseThrow(() -> e));
            }
        }
    }

    /** Returns the result, or throws {@link RpcException} or {@link SourceException}. The parameters are added to. */
    JsonNode request(
            long id,
            String method,
            ObjectNode params,
            Map<String, String> headers,
            Optional<ToolCall> call,
            Bounds.Deadline deadline)
            throws InterruptedException {
        Optional<Client> client = call.map(ToolCall::client);
        if (isModern()) {
            params.withObjectProperty("_meta")
                    .put(Meta.REVISION, revision)
                    .set(Meta.CLIENT, Meta.identity())
                    .set(Meta.CAPABILITIES, capabilitiesOf(client.orElse(relay.fallback())));
        }
        if (client.filter(Client::wantsProgress).isPresent()) {
            params.withObjectProperty("_meta").put("progressToken", id);
        }
        Map<String, String> trace = client.flatMap(caller -> caller.detail(Trace.class))
                .orElse(Trace.NONE)
                .fields();
        trace.forEach((name, value) -> params.withObjectProperty("_meta").put(name, value));
        if (client.flatMap(caller -> caller.detail(Tenant.class)).isPresent() || UNATTRIBUTED.contains(method)) {
            transport().withholdLastWords();
        }
        CompletableFuture<JsonNode> response = router.expect(id, client);
        Future<?> delivery =
                transport().send(Rpc.request(id, method, params), headersFor(method, params, headers, trace));
        try {
            call.ifPresent(sent -> sent.onSent().run());
            JsonNode answer = deadline.await(response, transport()::lastWords);
            transport().onAnswered(id);
            return Rpc.resultOf(answer);
        } catch (SourceException | InterruptedException e) {
            if (router.isOpen(id) && transport().withdraw(id)) {
                var _ = router.fail(id, new CancellationException());
                throw e instanceof InterruptedException
                        ? SourceException.cancelledUnsent()
                        : new SourceException(
                                Kind.UNAVAILABLE, "it is not reading its input, so the request was never sent");
            }
            // The transport may have withdrawn the request itself, just as the time ran out.
            if (e instanceof SourceException
                    && response.state() == Future.State.FAILED
                    && response.exceptionNow() instanceof SourceException unsent
                    && unsent.kind() == Kind.UNAVAILABLE) {
                throw unsent;
            }
            throw e;
        } finally {
            if (router.isOpen(id) && router.abandon(id)) {
                delivery.cancel(true);
                cancel(id, method);
            } else if (!delivery.isDone()) {
                SOON.execute(() -> delivery.cancel(true));
            }
        }
    }

    Future<?> tell(String method, ObjectNode params) {
        return transport().send(Rpc.notification(method, params), headersFor(method, params, Map.of(), Map.of()));
    }

    @Override
    public void close() {
        if (!transport.cancel(false)) {
            transport().close();
        }
        openQuestions.values().forEach(question -> question.cancel(true));
        router.failAll(new SourceException(Kind.LOST, "the connection was closed"));
    }

    private JsonNode capabilitiesOf(Client client) {
        return acceptsTasks
                ? client.capabilities()
                        .asObject()
                        .deepCopy()
                        .set("extensions", Json.object().set(Meta.TASKS, Json.object()))
                : client.capabilities();
    }

    /** In the modern revision, closing the request's connection has said it already. */
    private void cancel(long id, String method) {
        if (!method.equals("initialize") && !(isModern() && transport().isHttp())) {
            var _ = tell(Rpc.CANCELLED, Json.object().put("requestId", id));
        }
    }

    private Map<String, String> headersFor(
            String method, JsonNode params, Map<String, String> own, Map<String, String> trace) {
        if (!transport().isHttp() || revision.isEmpty()) {
            return Map.of();
        }
        Map<String, String> headers = new HashMap<>(own);
        headers.putAll(trace);
        headers.put(McpHeaders.REVISION, revision);
        headers.put(McpHeaders.METHOD, method);
        McpHeaders.nameIn(method, params).ifPresent(name -> headers.put(McpHeaders.NAME, McpHeaders.encode(name)));
        return headers;
    }

    private void onMessage(JsonNode message, List<Client> clients) {
        if (Rpc.isRequest(message)) {
            String key = message.path("id").toString();
            FutureTask<?> answering = new FutureTask<>(() -> answer(key, message, clients));
            openQuestions.put(key, answering);
            Thread.startVirtualThread(answering);
        } else if (Rpc.method(message).equals(Rpc.CANCELLED)) {
            Optional.ofNullable(
                            openQuestions.get(message.at("/params/requestId").toString()))
                    .ifPresent(question -> question.cancel(true));
        } else if (Rpc.method(message).equals("notifications/elicitation/complete")) {
            Optional.ofNullable(openPages.remove(Json.text(message.at("/params/elicitationId"))))
                    .ifPresent(page -> page.complete(true));
        } else if (Rpc.method(message).equals("notifications/message")) {
            LOG.log(INFO, "{0}: {1}", server, message.at("/params/data"));
        } else {
            onNotification.accept(message);
        }
    }

    private Object answer(String key, JsonNode request, List<Client> clients) throws InterruptedException {
        JsonNode id = request.path("id");
        try {
            return respond(Rpc.result(id, relay.answer(Rpc.method(request), request.path("params"), clients)));
        } catch (RpcException e) {
            return respond(Rpc.error(id, e));
        } catch (SourceException e) {
            return respond(Rpc.error(id, new RpcException(RpcException.INTERNAL_ERROR, e.getMessage())));
        } finally {
            openQuestions.remove(key);
        }
    }

    private Object respond(ObjectNode response) throws InterruptedException {
        return Detached.await(transport().send(response, Map.of()));
    }
}
