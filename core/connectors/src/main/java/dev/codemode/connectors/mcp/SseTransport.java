package dev.codemode.connectors.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Request;
import dev.codemode.connectors.http.Response;
import dev.codemode.connectors.http.Urls;
import dev.codemode.protocol.EventStream;
import dev.codemode.protocol.Rpc;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import tools.jackson.databind.node.ObjectNode;

/** The transport of 2024-11-05: one stream of events carries all answers, and first says where to post. */
final class SseTransport implements Transport {
    private final Endpoint endpoint;
    private final Bounds bounds;
    private final MessageRouter router;
    private final CompletableFuture<URI> postTo = new CompletableFuture<>();
    private volatile Future<?> reader = CompletableFuture.completedFuture(true);
    private volatile boolean open = true;

    private SseTransport(Endpoint endpoint, Bounds bounds, MessageRouter router) {
        this.endpoint = endpoint;
        this.bounds = bounds;
        this.router = router;
    }

    static Transport open(Endpoint endpoint, Bounds bounds, MessageRouter router) throws InterruptedException {
        SseTransport transport = new SseTransport(endpoint, bounds, router);
        transport.reader = Detached.start(transport::read);
        try {
            bounds.forSetup().await(transport.postTo);
            return transport;
        } catch (SourceException | InterruptedException e) {
            transport.close();
            throw e;
        }
    }

    @Override
    public Future<?> send(ObjectNode message, Map<String, String> headers) {
        long id = Rpc.isRequest(message) ? message.path("id").longValue() : MessageRouter.UNRELATED;
        if (!open) {
            router.fail(id, SourceException.passing(Kind.UNAVAILABLE, "its stream of events has ended"));
            return CompletableFuture.completedFuture(true);
        }
        return Detached.start(() -> {
            try (Response response = endpoint.send(Request.post(postTo.join(), Map.of(), message))) {
                String body = response.text(bounds);
                if (response.status() == 404) {
                    open = false;
                    throw SourceException.passing(Kind.UNAVAILABLE, "it has forgotten the session");
                }
                if (!response.isSuccess()) {
                    throw HttpRefusals.of(response, body);
                }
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
    public void close() {
        open = false;
        reader.cancel(true);
    }

    private boolean read() throws InterruptedException {
        SourceException end = SourceException.passing(Kind.LOST, "its stream of events ended");
        try (Response response = endpoint.send(Request.get(endpoint.url(), Map.of("Accept", EventStream.MEDIA_TYPE)))) {
            if (!response.isSuccess() || !response.mediaType().equals(EventStream.MEDIA_TYPE)) {
                throw new SourceException(
                        Kind.REFUSED,
                        response.describe(response.isSuccess() ? "no stream of events" : response.text(bounds)));
            }
            EventStream events = new EventStream(response.body(), router.maxBytes());
            for (Optional<EventStream.Event> event = events.next(); event.isPresent(); event = events.next()) {
                if (event.get().type().equals("endpoint")) {
                    postTo.complete(
                            ownAddress(new String(bounds.readWhole(event.get().data()), UTF_8).strip()));
                } else {
                    router.receive(event.get().data(), MessageRouter.UNRELATED);
                }
            }
        } catch (IOException e) {
            end = Response.broken(endpoint.url(), e);
        } catch (SourceException e) {
            postTo.completeExceptionally(e);
        } finally {
            open = false;
            postTo.completeExceptionally(end);
            router.failAll(end);
        }
        return true;
    }

    private URI ownAddress(String reference) {
        return Urls.resolve(endpoint.url(), reference)
                .filter(endpoint::covers)
                .orElseThrow(
                        () -> new SourceException(Kind.UNAVAILABLE, "it asks for messages to be sent to another host"));
    }
}
