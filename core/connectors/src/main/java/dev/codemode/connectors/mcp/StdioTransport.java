package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;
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
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** A server's process, with one message to a line. */
final class StdioTransport implements Transport {
    private static final System.Logger LOG = System.getLogger(StdioTransport.class.getName());
    private static final Duration OUTPUT_GRACE = Duration.ofMillis(500);

    /** A server that has taken none of its input for this long, and that no caller waits for, is ended. */
    private static final Duration STALL = Duration.ofSeconds(2);

    private static final Executor SHORTLY =
            CompletableFuture.delayedExecutor(100, MILLISECONDS, Thread::startVirtualThread);

    private final String name;
    private final ServerProcess process;
    private final MessageRouter router;
    private volatile @Nullable String end;

    /** Where in the server's input each open request ends. */
    private final Map<Long, Long> requestEnds = new HashMap<>();

    private long lastRequest;
    private boolean isWatching;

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
                    requestEnds.put(lastRequest, sent);
                }
            } else if (Rpc.isRequest(message)) {
                router.fail(message.path("id").longValue(), SourceException.passing(Kind.UNAVAILABLE, "it " + end));
            }
        }
        return CompletableFuture.completedFuture(true);
    }

    @Override
    public synchronized void onAnswered(long id) {
        Long requestEnd = requestEnds.remove(id);
        if (id == lastRequest && requestEnd != null) {
            process.hasRead(requestEnd);
        }
    }

    @Override
    public synchronized boolean withdraw(long id) {
        if (!isWatching) {
            isWatching = true;
            SHORTLY.execute(this::endIfStalled);
        }
        Long requestEnd = requestEnds.remove(id);
        return requestEnd != null && process.withdraw(requestEnd);
    }

    @Override
    public boolean isOpen() {
        return end == null;
    }

    @Override
    public String howItEnded() {
        return Objects.requireNonNullElse(end, "ended");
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
    public void withholdLastWords() {
        process.withholdLastWords();
    }

    @Override
    public void close() {
        process.stop();
    }

    /** A server that is only busy with a call reads nothing either, so one is left alone while that call is awaited. */
    private void endIfStalled() {
        synchronized (this) {
            requestEnds.keySet().removeIf(id -> !router.isOpen(id));
            Optional<Duration> blocked = process.blockedFor();
            if (end != null || blocked.isEmpty()) {
                isWatching = false;
                return;
            }
            if (blocked.get().compareTo(STALL) < 0
                    || !requestEnds.values().stream().allMatch(process::isQueued)) {
                SHORTLY.execute(this::endIfStalled);
                return;
            }
            end = "stopped reading its input" + process.lastWords();
            requestEnds.forEach((id, requestEnd) -> {
                if (process.withdraw(requestEnd)) {
                    router.fail(id, SourceException.passing(Kind.UNAVAILABLE, "it " + end));
                }
            });
            router.failAll(new SourceException(Kind.LOST, "it " + end));
        }
        LOG.log(WARNING, "{0} stopped reading its input, and is ended", name);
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
