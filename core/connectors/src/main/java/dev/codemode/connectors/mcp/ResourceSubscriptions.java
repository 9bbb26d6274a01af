package dev.codemode.connectors.mcp;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.SourceException;
import dev.codemode.protocol.RpcException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The resources of one server that somebody watches. A subscription is made again when the server has been restarted,
 * and lapses when it is no longer asked about, so nobody has to keep track of either.
 */
final class ResourceSubscriptions {
    private static final System.Logger LOG = System.getLogger(ResourceSubscriptions.class.getName());
    private static final Duration LAPSE = Duration.ofSeconds(10);

    private record Subscription(McpConnection connection, Runnable cancel) {}

    private static final class Watch {
        private @Nullable Future<Subscription> subscription;
        private long subscribedAt;
        private long askedAt;
        private long updates;
    }

    private final McpServer server;
    private final Supplier<McpConnection> connections;
    private final Map<String, Watch> watches = new HashMap<>();

    ResourceSubscriptions(McpServer server, Supplier<McpConnection> connections) {
        this.server = server;
        this.connections = connections;
    }

    synchronized long updatesOf(String uri) {
        return watch(uri).updates;
    }

    /** Returns when the server knows of the subscription. */
    void await(String uri) throws InterruptedException {
        Future<Subscription> subscription;
        synchronized (this) {
            subscription = Objects.requireNonNull(watch(uri).subscription);
        }
        var _ = Detached.await(subscription);
    }

    /** A server may name a part of the resource that was subscribed to. */
    synchronized void onUpdate(String uri) {
        watches.forEach((watched, watch) -> {
            if (uri.equals(watched) || uri.startsWith(watched.endsWith("/") ? watched : watched + "/")) {
                watch.updates++;
            }
        });
    }

    synchronized void dropLapsed() {
        watches.values().removeIf(watch -> {
            boolean hasLapsed = System.nanoTime() - watch.askedAt > LAPSE.toNanos();
            if (hasLapsed && watch.subscription != null && watch.subscription.state() == Future.State.SUCCESS) {
                watch.subscription.resultNow().cancel().run();
            }
            return hasLapsed;
        });
    }

    private Watch watch(String uri) {
        Watch watch = watches.computeIfAbsent(uri, _ -> new Watch());
        watch.askedAt = System.nanoTime();
        if (needsSubscribing(watch)) {
            watch.subscribedAt = System.nanoTime();
            watch.subscription = Detached.start(() -> subscribe(uri));
        }
        return watch;
    }

    private boolean needsSubscribing(Watch watch) {
        return watch.subscription == null
                || switch (watch.subscription.state()) {
                    case RUNNING -> false;
                    case SUCCESS -> !watch.subscription.resultNow().connection().isOpen();
                    case FAILED, CANCELLED ->
                        System.nanoTime() - watch.subscribedAt
                                > server.bounds().pollInterval().toNanos();
                };
    }

    private Subscription subscribe(String uri) throws InterruptedException {
        try {
            McpConnection connection = connections.get();
            return new Subscription(connection, connection.subscribe(uri));
        } catch (RpcException | SourceException e) {
            LOG.log(WARNING, "cannot subscribe to a resource of {0}: {1}", server.name(), e.getMessage());
            throw e instanceof RpcException refusal ? refusal.asRefusal() : e;
        }
    }
}
