package dev.codemode.connectors;

import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.internal.WorkingDirectory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiPredicate;
import tools.jackson.databind.JsonNode;

/**
 * The sources that several gateways of one process use, together or in turn: servers that are marked {@code shared}, the
 * servers of a group, and OpenAPI documents, which hold no state. Gateways share a source only if each would have made the
 * same one, so no variable of one reaches the server of another.
 */
public final class SharedServers implements AutoCloseable {
    /** Past this, those that nobody has used for longest are stopped. */
    private static final int MAX_UNUSED = 32;

    /** Whose server it is, and which. */
    private record Place(String group, Path config, String name) {}

    private record Key(Place place, JsonNode entry, String circumstances, String code) {
        /** Whether an edit has made the other of no further use. With other variables it may be another shell's. */
        boolean replaces(Key other) {
            return place.equals(other.place)
                    && (!entry.equals(other.entry)
                            || (circumstances.equals(other.circumstances) && !code.equals(other.code)));
        }
    }

    private static final class Entry {
        final ToolSource source;
        final Borrowers borrowers;
        long unusedSince = System.nanoTime();

        Entry(ToolSource source, Borrowers borrowers) {
            this.source = source;
            this.borrowers = borrowers;
        }
    }

    private final Map<Key, Entry> entries = new HashMap<>();

    /**
     * Like {@link Upstreams#read}.
     *
     * @param group gateways of the same one share all their MCP servers
     * @param roots those that the gateway gives its servers in place of its client's
     */
    public List<Upstream> read(Section config, Surroundings surroundings, Optional<String> group, List<Path> roots) {
        return Upstreams.read(config, surroundings, (name, entry, passedToAll, gateway, secrets) -> {
            Borrowers borrowers = new Borrowers(gateway);
            EntryReader reader = new EntryReader(name, entry, passedToAll, borrowers.surroundings(), secrets);
            Upstream own = reader.read();
            boolean isShared = Json.isTrue(own.entry().path("shared"));
            boolean isForAll = isShared || own.kind().equals("openapi");
            if (own.obstacle().isPresent() || own.kind().equals("commands") || (!isForAll && group.isEmpty())) {
                return own;
            }
            Key key = new Key(
                    new Place(isForAll ? "" : group.orElseThrow(), WorkingDirectory.resolve(config.file()), name),
                    own.entry(),
                    own.identity() + reader.circumstances(!isShared) + roots,
                    reader.code());
            ToolSource borrowed = new BorrowedSource(
                    own.source(),
                    () -> lend(key, new Entry(own.source(), borrowers), gateway),
                    () -> takeBack(key, gateway));
            return new Upstream(name, own.entry(), own.identity(), borrowed, own.obstacle(), own.account());
        });
    }

    /** Stops the servers that no gateway has used for this long. */
    public void stopUnused(Duration time) {
        stop((_, entry) -> entry.borrowers.isEmpty() && System.nanoTime() - entry.unusedSince >= time.toNanos());
    }

    @Override
    public void close() {
        stop((_, _) -> true);
    }

    private ToolSource lend(Key key, Entry fallback, Surroundings gateway) {
        // A server that has been edited may hold a port or a lock that the new one needs.
        stop((other, entry) -> key.replaces(other) && entry.borrowers.isEmpty());
        synchronized (this) {
            Entry entry = entries.computeIfAbsent(key, _ -> fallback);
            entry.borrowers.add(gateway);
            return entry.source;
        }
    }

    private void takeBack(Key key, Surroundings gateway) {
        Set<Entry> surplus;
        synchronized (this) {
            Entry entry = entries.get(key);
            if (entry == null) {
                return;
            }
            entry.borrowers.remove(gateway);
            // A document is read again after a while, however often it is used.
            if (entry.source.offerings().isPresent()) {
                entry.unusedSince = System.nanoTime();
            }
            surplus = entries.values().stream()
                    .filter(other -> other.borrowers.isEmpty())
                    .sorted(Comparator.comparingLong(other -> -other.unusedSince))
                    .skip(MAX_UNUSED)
                    .collect(toSet());
        }
        // One that is not running has nothing to keep but its failures, and the next command should try it afresh.
        stop((other, entry) -> entry.borrowers.isEmpty()
                && (surplus.contains(entry) || (other.equals(key) && isDisconnected(entry.source))));
    }

    private static boolean isDisconnected(ToolSource source) {
        return source.offerings().filter(server -> !server.isConnected()).isPresent();
    }

    private void stop(BiPredicate<Key, Entry> isToGo) {
        List<ToolSource> going = new ArrayList<>();
        synchronized (this) {
            entries.entrySet()
                    .removeIf(entry ->
                            isToGo.test(entry.getKey(), entry.getValue()) && going.add(entry.getValue().source));
        }
        try (ExecutorService together = Executors.newVirtualThreadPerTaskExecutor()) {
            going.forEach(source -> together.execute(source::close));
        }
    }
}
