package dev.codemode.mcp;

import static java.lang.System.Logger.Level.INFO;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Frame;
import dev.codemode.protocol.LineSplitter;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeoutException;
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
    private final OutputStream output;
    private final Methods methods;
    private final String session = Connection.newSession();
    private final Connection connection;
    private final WatchedResources watched;
    private final Phaser unanswered = new Phaser(1);
    private Listings.Subscription subscription = () -> {};
    private boolean attached;

    public StdioServer(Codemode codemode, InputStream input, OutputStream output) {
        this.codemode = codemode;
        this.lines = new LineSplitter(input);
        this.output = output;
        this.methods = new Methods(codemode.agentTools(), () -> true);
        this.watched = new WatchedResources(methods.tools());
        this.connection = new Connection(methods, new ModernRequests(methods), session, Json.object(), "", watched);
    }

    /** Returns when the input has ended, and what was asked just before that is answered. */
    public void serve() throws IOException, InterruptedException {
        try {
            while (lines.nextLine()) {
                switch (Frame.read(lines, MAX_BYTES)) {
                    case Frame.Messages frame -> receive(frame);
                    case Frame.TooLarge(JsonNode id) -> refuse(id, "The request is over " + MAX_BYTES + " bytes");
                    case Frame.NotJson(JsonNode id, String why, var _) ->
                        refuse(id, "The request is not readable: " + why);
                }
            }
            unanswered.awaitAdvanceInterruptibly(unanswered.arrive(), LAST_REPLIES.toMillis(), MILLISECONDS);
        } catch (TimeoutException _) {
            LOG.log(INFO, "the input ended while requests were open");
        } finally {
            subscription.close();
        }
    }

    private void receive(Frame.Messages frame) {
        frame.messages().stream()
                .filter(ModernRequests::isOne)
                .findFirst()
                .filter(_ -> !attached)
                .ifPresent(this::attachModern);
        List<String> called = frame.messages().stream().map(Rpc::method).toList();
        CompletableFuture<JsonNode> response = connection.receive(frame, this::write);
        if (!called.contains("subscriptions/listen")) {
            unanswered.register();
            var _ = response.thenAccept(this::answer).whenComplete((_, _) -> unanswered.arriveAndDeregister());
        } else {
            var _ = response.thenAccept(this::answer);
        }
        if (called.contains("initialize")) {
            // Nothing may reach the client before the answer to its hello.
            var _ = response.join();
            attachClassic();
        } else if (called.contains("notifications/roots/list_changed")) {
            Hosting.of(codemode).rootsChanged();
        }
    }

    private void attachClassic() {
        attached = true;
        Hosting.of(codemode).attach(connection.between(this::write));
        subscription.close();
        subscription = methods.listings()
                .subscribe(
                        EnumSet.allOf(Listings.Kind.class),
                        watched,
                        (method, params) -> write(Rpc.notification(method, params)));
    }

    /** A classic server asks for roots as soon as it starts, when a modern client cannot be asked. */
    private void attachModern(JsonNode request) {
        attached = true;
        JsonNode capabilities = ModernRequests.capabilitiesIn(request);
        Hosting.of(codemode)
                .attach(new RemoteClient(
                        session,
                        capabilities.isObject()
                                ? capabilities.asObject().deepCopy().without("roots")
                                : Json.object(),
                        RemoteClient.Asker.NONE));
    }

    private void refuse(JsonNode id, String why) {
        LOG.log(INFO, "the client sent a line that is no message");
        answer(Rpc.error(id, new RpcException(RpcException.INVALID_REQUEST, why)));
    }

    /** Many clients choke on an error that has no id. */
    private void answer(JsonNode response) {
        if (response.isArray() || response.has("id")) {
            write(response);
        }
    }

    private void write(JsonNode message) {
        byte[] json = Json.write(message).getBytes(UTF_8);
        try {
            synchronized (output) {
                output.write(json);
                output.write('\n');
                output.flush();
            }
        } catch (IOException e) {
            LOG.log(INFO, "cannot write to the client: {0}", e.getMessage());
        }
    }
}
