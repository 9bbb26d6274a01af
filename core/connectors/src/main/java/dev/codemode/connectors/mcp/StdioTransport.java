package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.INFO;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.connectors.process.ServerCommand;
import dev.codemode.connectors.process.ServerProcess;
import dev.codemode.protocol.LineSplitter;
import dev.codemode.protocol.Rpc;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** A server's process, with one message to a line. */
final class StdioTransport implements Transport {
    private static final System.Logger LOG = System.getLogger(StdioTransport.class.getName());
    private static final Duration OUTPUT_GRACE = Duration.ofMillis(500);

    private final String name;
    private final ServerProcess process;
    private final MessageRouter router;
    private volatile @Nullable String end;
    private long lastRequest;
    private long lastRequestEnd;

    private StdioTransport(String name, ServerProcess process, MessageRouter router) {
        this.name = name;
        this.process = process;
        this.router = router;
    }

    static Transport open(String name, ServerCommand command, MessageRouter router) {
        try {
            StdioTransport transport = new StdioTransport(name, new ServerProcess(name, command), router);
            Thread.ofPlatform().daemon().name(name + "-stdout").start(transport::readMessages);
            // The output does not end with the process if a grandchild still holds it.
            transport.process.onExit(() -> CompletableFuture.delayedExecutor(
                            OUTPUT_GRACE.toMillis(), MILLISECONDS, Thread::startVirtualThread)
                    .execute(transport::onEnd));
            return transport;
        } catch (IOException e) {
            throw new SourceException(Kind.UNAVAILABLE, String.valueOf(e.getMessage()));
        }
    }

    @Override
    public Future<?> send(ObjectNode message, Map<String, String> headers) {
        String line = Json.write(message);
        synchronized (this) {
            if (end == null) {
                long sent = process.send(line);
                if (Rpc.isRequest(message)) {
                    lastRequest = message.path("id").longValue();
                    lastRequestEnd = sent;
                }
            } else if (Rpc.isRequest(message)) {
                router.fail(message.path("id").longValue(), SourceException.passing(Kind.UNAVAILABLE, "it " + end));
            }
        }
        return CompletableFuture.completedFuture(true);
    }

    @Override
    public synchronized void onAnswered(long id) {
        if (id == lastRequest) {
            process.hasRead(lastRequestEnd);
        }
    }

    @Override
    public boolean isOpen() {
        return end == null;
    }

    @Override
    public void onAlive() {
        process.noteDescendants();
    }

    @Override
    public String lastWords() {
        return process.lastWords();
    }

    @Override
    public void close() {
        process.stop();
    }

    private void readMessages() {
        LineSplitter lines = new LineSplitter(process.output());
        try {
            while (lines.nextLine()) {
                router.receive(lines, MessageRouter.UNRELATED);
            }
        } catch (IOException e) {
            LOG.log(INFO, "cannot read from {0}: {1}", name, e.getMessage());
        } finally {
            onEnd();
        }
    }

    /** A call during which the process died is never tried again: it may be what killed it. */
    private void onEnd() {
        String how = process.describeEnd();
        synchronized (this) {
            if (end != null) {
                return;
            }
            end = how;
            router.failAll(new SourceException(Kind.LOST, "it " + how));
        }
        LOG.log(INFO, "{0} {1}", name, how);
        process.stop();
    }
}
