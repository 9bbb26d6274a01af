package dev.codemode.mcp;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.protocol.Frame;
import dev.codemode.protocol.LineSplitter;
import dev.codemode.protocol.Rpc;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.Peers;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Serves a gateway to one MCP client, over a pair of streams. It outlives a bad line. */
public final class StdioServer {
    private static final System.Logger LOG = System.getLogger(StdioServer.class.getName());

    /** Above the largest code and argument together, so that those are refused by the limits that name them. */
    private static final int MAX_BYTES = 128_000_000;

    /** Enough for a cold start, for a client that pipes its requests in; one that has gone is not kept waiting long. */
    private static final Duration LAST_REPLIES = Duration.ofSeconds(4);

    private final Codemode codemode;
    private final LineSplitter lines;
    private final Relay relay;
    private final Methods methods;
    private final boolean isTakenOver;
    private final String session;
    private final Connection connection;
    private final WatchedResources watched;
    private final Phaser unanswered = new Phaser(1);
    private Listings.Subscription subscription = () -> {};
    private boolean attached;

    public StdioServer(Codemode codemode, InputStream input, OutputStream output) {
        this(new DirectRelay(output), codemode, input);
    }

    /** For a client that an earlier process may have served, and that a later one may. */
    public StdioServer(Relay relay, Codemode codemode, InputStream input) {
        this.codemode = codemode;
        this.lines = new LineSplitter(input);
        this.relay = relay;
        this.isTakenOver = !relay.earlierNote(0).isEmpty();
        this.session = isTakenOver ? relay.earlierNote(0) : Connection.newSession();
        this.methods = new Methods(codemode.agentTools(), () -> true, Peers.NONE);
        this.watched = new WatchedResources(methods.tools());
        this.connection = new Connection(methods, new ModernRequests(methods), session, Json.object(), "", watched);
    }

    /** Returns when the input has ended, and what was asked just before that is answered. */
    public void serve() throws IOException, InterruptedException {
        relay.note(0, session);
        try {
            for (long number = 1; lines.nextLine(); number++) {
                Frame frame = Frame.read(lines, MAX_BYTES);
                RelayedLine line = new RelayedLine(relay, number, methods);
                switch (frame) {
                    case Frame.Messages messages -> receive(messages, line);
                    case Frame.TooLarge(JsonNode id) -> refuse(line, id, "The request is over " + MAX_BYTES + " bytes");
                    case Frame.NotJson(JsonNode id, String why, var _) ->
                        refuse(line, id, "The request is not readable: " + why);
                }
            }
            unanswered.awaitAdvanceInterruptibly(unanswered.arrive(), LAST_REPLIES.toMillis(), MILLISECONDS);
        } catch (TimeoutException _) {
            LOG.log(INFO, "the input ended while requests were open");
        } finally {
            subscription.close();
        }
    }

    /** Cancels the requests that are open, with no answer. Runs that were answered with {@code running} go on. */
    public void abandon() {
        connection.cancelAll();
    }

    private void receive(Frame.Messages frame, RelayedLine line) {
        frame.messages().stream()
                .filter(ModernRequests::isOne)
                .findFirst()
                .filter(_ -> !attached)
                .ifPresent(this::attachModern);
        List<String> called = frame.messages().stream().map(Rpc::method).toList();
        CompletableFuture<?> answered = line.answer(frame, connection, this::write);
        if (!called.contains("subscriptions/listen")) {
            unanswered.register();
            var _ = answered.whenComplete((_, _) -> unanswered.arriveAndDeregister());
        }
        if (called.contains("initialize")) {
            // Nothing may reach the client before the answer to its hello.
            var _ = answered.join();
            attachClassic();
        } else if (called.contains("notifications/roots/list_changed")) {
            Hosting.of(codemode).rootsChanged();
        }
    }

    private void attachClassic() {
        attach(connection.between(this::write));
        subscription.close();
        subscription = methods.listings()
                .subscribe(
                        EnumSet.allOf(Listings.Kind.class),
                        watched,
                        (method, params) -> write(Rpc.notification(method, params)));
        if (isTakenOver) {
            // This process does not know what the client has seen.
            Stream.of(Listings.Kind.values())
                    .forEach(kind -> write(Rpc.notification(kind.notification(), Json.object())));
        }
    }

    /** A classic server asks for roots as soon as it starts, when a modern client cannot be asked. */
    private void attachModern(JsonNode request) {
        JsonNode capabilities = ModernRequests.capabilitiesIn(request);
        attach(new RemoteClient(
                session,
                capabilities.isObject() ? capabilities.asObject().deepCopy().without("roots") : Json.object(),
                RemoteClient.Asker.NONE));
    }

    private void attach(Client client) {
        attached = true;
        Hosting.of(codemode).attach(client);
        if (isTakenOver) {
            try {
                methods.tools().tasks().carryOn(methods.caller(session, "", client));
            } catch (InterruptedException | RuntimeException e) {
                LOG.log(WARNING, "cannot carry on the runs of {0}: {1}", session, e.getMessage());
            }
        }
    }

    private static void refuse(RelayedLine line, JsonNode id, String why) {
        LOG.log(INFO, "the client sent a line that is no message");
        line.refuse(id, why);
    }

    private void write(JsonNode message) {
        relay.send(Json.write(message).getBytes(UTF_8));
    }
}
