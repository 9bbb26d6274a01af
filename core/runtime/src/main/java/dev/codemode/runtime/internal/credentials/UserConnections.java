package dev.codemode.runtime.internal.credentials;

import dev.codemode.catalog.SourceException;
import dev.codemode.runtime.internal.settings.CredentialSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Bounds the connections and processes that users have to themselves, and stops those that are idle. */
public final class UserConnections {
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

    private final Set<ServerInstance> running = new HashSet<>();
    private final Supplier<CredentialSettings> settings;
    private boolean isWatching;

    /** @param settings as they are at the time of asking */
    public UserConnections(Supplier<CredentialSettings> settings) {
        this.settings = settings;
    }

    /** To be called before each use. Stops the one that has been idle longest if there is no room, or else throws. */
    void admit(ServerInstance instance) {
        List<ServerInstance> evicted = new ArrayList<>();
        try {
            makeRoomFor(instance, settings.get(), evicted);
        } finally {
            evicted.forEach(idle -> idle.source().close());
        }
    }

    private synchronized void makeRoomFor(
            ServerInstance instance, CredentialSettings now, List<ServerInstance> evicted) {
        if (running.contains(instance)) {
            return;
        }
        running.removeIf(ServerInstance::isStopped);
        List<Map.Entry<ServerInstance, Long>> byIdleTime = running.stream()
                .map(other -> Map.entry(other, other.idleSince() - System.nanoTime()))
                .sorted(Map.Entry.comparingByValue())
                .toList();
        for (Map.Entry<ServerInstance, Long> other : byIdleTime) {
            if (running.size() >= now.maxConnections() && other.getKey().markStoppedIfIdleFor(Duration.ZERO)) {
                running.remove(other.getKey());
                evicted.add(other.getKey());
            }
        }
        if (running.size() >= now.maxConnections()) {
            throw new SourceException(
                    SourceException.Kind.UNAVAILABLE,
                    "all %d connections that users can have to themselves are busy (perUser.maxConnections). Try again shortly"
                            .formatted(now.maxConnections()));
        }
        running.add(instance);
        watch(now);
    }

    private synchronized void watch(CredentialSettings now) {
        if (!isWatching && !running.isEmpty()) {
            isWatching = true;
            long pause = Math.min(LONGEST_PAUSE.toMillis(), now.idleTime().toMillis() / 2);
            CompletableFuture.delayedExecutor(pause, TimeUnit.MILLISECONDS, Thread::startVirtualThread)
                    .execute(() -> stopIdle(settings.get()));
        }
    }

    private synchronized void stopIdle(CredentialSettings now) {
        for (ServerInstance instance : running) {
            if (instance.markStoppedIfIdleFor(now.idleTime())) {
                Thread.startVirtualThread(instance.source()::close);
            }
        }
        running.removeIf(ServerInstance::isStopped);
        isWatching = false;
        watch(now);
    }
}
