package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.DEBUG;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import dev.codemode.protocol.EventStream;
import dev.codemode.protocol.McpHeaders;
import dev.codemode.protocol.Meta;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import tools.jackson.databind.node.ObjectNode;

/** Streamable HTTP: each message is a POST, and is answered with JSON or with a stream of events. */
final class StreamableTransport implements Transport {
    private static final System.Logger LOG = System.getLogger(StreamableTransport.class.getName());
    private static final Duration RECONNECT = Duration.ofSeconds(1);
    private static final Duration FAREWELL = Duration.ofMillis(500);

    /** Where a stream broke off, and when to take it up again. */
    private record ResumePoint(String eventId, Duration pause) {
        static final ResumePoint START = new ResumePoint("", RECONNECT);
    }

    private final Endpoint endpoint;
    private final Bounds bounds;
    private final MessageRouter router;

    /** The session and the revision, which a classic server wants repeated with each request. */
    private final Map<String, String> agreed = new ConcurrentHashMap<>();

    private final CountDownLatch streamAnswered = new CountDownLatch(1);
    private volatile Future<?> listener = CompletableFuture.completedFuture(true);
    private volatile boolean open = true;

    StreamableTransport(Endpoint endpoint, Bounds bounds, MessageRouter router) {
        this.endpoint = endpoint;
        this.bounds = bounds;
        this.router = router;
    }

    @Override
    public Future<?> send(ObjectNode message, Map<String, String> headers) {
        long id = Rpc.isRequest(message) ? message.path("id").longValue() : MessageRouter.UNRELATED;
        return Detached.start(() -> {
            try {
                post(message, id, headers);
            } catch (IOException e) {
                router.fail(id, Response.broken(endpoint.url(), e));
            } catch (RuntimeException e) {
                router.fail(id, e);
            }
            return true;
        });
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public boolean isHttp() {
        return true;
    }

    /**
     * Many servers put their questions on the stream for notifications, and drop them if it is not yet open. Others send
     * no headers before their first event, so the wait for it is short.
     */
    @Override
    public void onHandshake() throws InterruptedException {
        listener = Detached.start(this::listen);
        var _ = streamAnswered.await(bounds.connectTimeout().dividedBy(20).toMillis(), MILLISECONDS);
    }

    @Override
    public boolean hearsNotifications() {
        return !listener.isDone();
    }

    @Override
    public void close() {
        boolean hadSession = open && agreed.containsKey(McpHeaders.SESSION);
        open = false;
        listener.cancel(true);
        if (hadSession) {
            endSession();
        }
    }

    private void post(ObjectNode message, long id, Map<String, String> own) throws IOException, InterruptedException {
        Map<String, String> headers = new HashMap<>(agreed);
        headers.putAll(own);
        headers.put("Accept", "application/json, " + EventStream.MEDIA_TYPE);
        ResumePoint resumePoint = ResumePoint.START;
        try (Response response = endpoint.send(Request.post(endpoint.url(), headers, message))) {
            requireSuccess(response);
            response.unknownCoding().ifPresent(coding -> {
                throw new SourceException(
                        Kind.LOST,
                        "its answer is compressed with " + coding + ", which was not asked for and cannot be read");
            });
            if (Rpc.method(message).equals("initialize")) {
                response.header(McpHeaders.SESSION).ifPresent(session -> agreed.put(McpHeaders.SESSION, session));
            } else if (Rpc.method(message).equals("notifications/initialized")) {
                agreed.putAll(own);
            }
            if (response.mediaType().equals(EventStream.MEDIA_TYPE)) {
                resumePoint = readEvents(response, id, resumePoint);
            } else {
                router.receive(response.body(), id);
            }
        }
        while (router.isOpen(id)
                && !resumePoint.eventId().isEmpty()
                && !message.at("/params/_meta").has(Meta.REVISION)) {
            resumePoint = resume(id, resumePoint);
        }
        router.fail(id, SourceException.passing(Kind.LOST, Urls.shown(endpoint.url()) + " sent no MCP answer"));
    }

    /** The request itself was taken, so whatever goes wrong now leaves its outcome open. */
    private ResumePoint resume(long id, ResumePoint resumePoint) throws InterruptedException {
        Thread.sleep(resumePoint.pause());
        try {
            return readStream(id, resumePoint);
        } catch (SourceException | RpcException e) {
            throw SourceException.passing(Kind.LOST, "its answer broke off: " + e.getMessage());
        }
    }

    /** Hears what a classic server says of its own accord, for as long as it offers a stream for that. */
    private boolean listen() throws InterruptedException {
        try {
            for (ResumePoint resumePoint = ResumePoint.START; open; Thread.sleep(resumePoint.pause())) {
                resumePoint = readStream(MessageRouter.UNRELATED, resumePoint);
            }
        } catch (SourceException | RpcException e) {
            LOG.log(DEBUG, "no stream of notifications from {0}: {1}", Urls.shown(endpoint.url()), e.getMessage());
        } finally {
            streamAnswered.countDown();
        }
        return true;
    }

    private ResumePoint readStream(long id, ResumePoint resumePoint) throws InterruptedException {
        Map<String, String> headers = new HashMap<>(agreed);
        headers.put("Accept", EventStream.MEDIA_TYPE);
        if (!resumePoint.eventId().isEmpty()) {
            headers.put("Last-Event-ID", resumePoint.eventId());
        }
        try (Response response = endpoint.send(Request.get(endpoint.url(), headers))) {
            if (!response.isSuccess() || !response.mediaType().equals(EventStream.MEDIA_TYPE)) {
                throw new SourceException(Kind.REFUSED, response.describe(""));
            }
            streamAnswered.countDown();
            return readEvents(response, id, resumePoint);
        }
    }

    private ResumePoint readEvents(Response response, long id, ResumePoint before) {
        EventStream events = new EventStream(response.body(), router.maxBytes());
        try {
            for (Optional<EventStream.Event> event = events.next(); event.isPresent(); event = events.next()) {
                if (event.get().type().equals("endpoint")) {
                    throw new SourceException(Kind.REFUSED, "it speaks the older SSE transport");
                }
                router.receive(event.get().data(), id);
            }
        } catch (IOException e) {
            LOG.log(DEBUG, "a stream from {0} broke: {1}", Urls.shown(endpoint.url()), e.getMessage());
        }
        return new ResumePoint(
                events.lastId().isEmpty() ? before.eventId() : events.lastId(),
                events.retry().orElse(before.pause()));
    }

    /** The specification has a lost session answered with 404. Many servers say 400 instead, and name the session. */
    private void requireSuccess(Response response) {
        if (response.isSuccess()) {
            return;
        }
        String body = response.text(bounds);
        boolean forgotten = response.status() == 404
                || (response.status() == 400 && body.matches("(?is).*(session[ -]?id|not initialized).*"));
        if (forgotten && agreed.containsKey(McpHeaders.SESSION)) {
            open = false;
            throw SourceException.passing(Kind.UNAVAILABLE, "it has forgotten the session");
        }
        throw HttpRefusals.of(response, body);
    }

    private void endSession() {
        Future<?> farewell = Detached.start(() -> {
            endpoint.send(new Request("DELETE", endpoint.url(), agreed, new byte[0]))
                    .close();
            return true;
        });
        try {
            farewell.get(FAREWELL.toMillis(), MILLISECONDS);
        } catch (ExecutionException | TimeoutException e) {
            LOG.log(DEBUG, "the session is left to expire", e);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        } finally {
            farewell.cancel(true);
        }
    }
}
