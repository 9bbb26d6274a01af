package dev.codemode.mcp;

import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.AgentTools;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/** The lists of tools and resources. Subscribers are told when either is no longer what was last seen. */
final class Listings {
    private static final System.Logger LOG = System.getLogger(Listings.class.getName());

    /** Another process, or an editor, can change the snippets and the configuration, and neither says so. */
    private static final Duration POLL = Duration.ofSeconds(1);

    private static final String SCHEME = "snippet://";

    enum Kind {
        TOOLS,
        RESOURCES;

        String listName() {
            return name().toLowerCase(Locale.ROOT);
        }

        String notification() {
            return "notifications/" + listName() + "/list_changed";
        }
    }

    interface Subscription extends AutoCloseable {
        @Override
        void close();
    }

    private record Resources(List<AgentTools.Source> sources, List<JsonNode> described) {}

    private final AgentTools agentTools;
    private final Set<Consumer<Kind>> subscribers = ConcurrentHashMap.newKeySet();
    private final Map<Kind, List<JsonNode>> seen = new ConcurrentHashMap<>();
    private final AtomicBoolean watching = new AtomicBoolean();
    private volatile Resources resources = new Resources(List.of(), List.of());

    Listings(AgentTools agentTools) {
        this.agentTools = agentTools;
    }

    static String uriOf(AgentTools.Source snippet) {
        return SCHEME + snippet.name();
    }

    static Optional<String> nameIn(String uri) {
        return Optional.of(uri).filter(_ -> uri.startsWith(SCHEME)).map(_ -> uri.substring(SCHEME.length()));
    }

    Subscription subscribe(Consumer<Kind> subscriber) {
        subscribers.add(subscriber);
        watchIfWanted();
        return () -> subscribers.remove(subscriber);
    }

    List<JsonNode> current(Kind kind) throws InterruptedException {
        List<JsonNode> now = kind == Kind.TOOLS
                ? agentTools.definitions().stream()
                        .map(AgentTools.Definition::toMcp)
                        .toList()
                : resources();
        List<JsonNode> before = seen.put(kind, now);
        if (before != null && !before.equals(now)) {
            subscribers.forEach(subscriber -> subscriber.accept(kind));
        }
        return now;
    }

    /** For when a run has made a snippet, which is news even to a client that has not yet asked for a list. */
    void announceChanges() throws InterruptedException {
        seen.putIfAbsent(Kind.TOOLS, List.of());
        compare();
    }

    /** A library that has not changed gives the very same list, so a look each second costs nothing. */
    private List<JsonNode> resources() {
        List<AgentTools.Source> sources = agentTools.sources();
        Resources current = resources;
        if (!current.sources().equals(sources)) {
            current = new Resources(
                    sources, sources.stream().map(Listings::describe).toList());
            resources = current;
        }
        return current.described();
    }

    private void compare() throws InterruptedException {
        for (Kind kind : Kind.values()) {
            if (kind == Kind.TOOLS || seen.containsKey(kind)) {
                var _ = current(kind);
            }
        }
    }

    private void watchIfWanted() {
        if (!subscribers.isEmpty() && watching.compareAndSet(false, true)) {
            CompletableFuture.delayedExecutor(POLL.toMillis(), MILLISECONDS, Thread::startVirtualThread)
                    .execute(this::lookOnce);
        }
    }

    private void lookOnce() {
        try {
            compare();
        } catch (RuntimeException | InterruptedException e) {
            LOG.log(WARNING, "cannot check the list of tools: {0}", e.getMessage());
        } finally {
            watching.set(false);
            watchIfWanted();
        }
    }

    private static JsonNode describe(AgentTools.Source snippet) {
        return Json.object()
                .put("uri", uriOf(snippet))
                .put("name", snippet.name())
                .put("description", snippet.description())
                .put("mimeType", snippet.mimeType());
    }
}
