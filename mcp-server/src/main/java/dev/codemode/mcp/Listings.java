package dev.codemode.mcp;

import static java.lang.System.Logger.Level.WARNING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.AgentTools;
import dev.codemode.runtime.Offers;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The lists of tools, prompts and resources. Subscribers are told when one is no longer what was last seen, and when a
 * resource that they watch has changed.
 */
final class Listings {
    private static final System.Logger LOG = System.getLogger(Listings.class.getName());

    /** Another process, or an editor, can change the snippets and the configuration, and neither says so. */
    private static final Duration POLL = Duration.ofSeconds(1);

    private static final Executor SOON =
            CompletableFuture.delayedExecutor(200, MILLISECONDS, Thread::startVirtualThread);
    private static final String SCHEME = "snippet://";

    enum Kind {
        TOOLS,
        RESOURCES,
        PROMPTS;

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

    /** Is given a notification's method and parameters. */
    interface Notifier {
        void send(String method, ObjectNode params);
    }

    private record Subscriber(Set<Kind> kinds, WatchedResources watched, Notifier notifier) {}

    private record Resources(List<AgentTools.Source> sources, List<JsonNode> described) {}

    private final AgentTools agentTools;
    private final Set<Subscriber> subscribers = ConcurrentHashMap.newKeySet();
    private final Map<Kind, List<JsonNode>> seen = new ConcurrentHashMap<>();
    private final AtomicReference<@Nullable List<JsonNode>> seenTemplates = new AtomicReference<>();
    private final AtomicBoolean watching = new AtomicBoolean();
    private final AtomicBoolean isLookDue = new AtomicBoolean();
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

    Subscription subscribe(Set<Kind> kinds, WatchedResources watched, Notifier notifier) {
        Subscriber subscriber = new Subscriber(kinds, watched, notifier);
        subscribers.add(subscriber);
        watchIfWanted();
        return () -> subscribers.remove(subscriber);
    }

    List<JsonNode> requested(Kind kind) throws InterruptedException {
        List<JsonNode> now = current(kind, Offers.Effort.ASK);
        if (kind == Kind.TOOLS) {
            // A client gives its model the instructions along with the tools.
            agentTools.countAsRead(agentTools.instructions() + Json.write(now));
        }
        return now;
    }

    List<JsonNode> requestedTemplates() throws InterruptedException {
        return templates(Offers.Effort.ASK);
    }

    /** For when a run has made a snippet, which is news even to a client that has not yet asked for a list. */
    void announceChanges() throws InterruptedException {
        seen.putIfAbsent(Kind.TOOLS, List.of());
        compare();
    }

    /** A call may have made its server change a list, which should not wait for the next round. */
    void lookSoon() {
        if (!subscribers.isEmpty() && isLookDue.compareAndSet(false, true)) {
            SOON.execute(() -> {
                isLookDue.set(false);
                look();
            });
        }
    }

    private List<JsonNode> current(Kind kind, Offers.Effort effort) throws InterruptedException {
        List<JsonNode> now = switch (kind) {
            case TOOLS ->
                agentTools.definitions().stream()
                        .map(AgentTools.Definition::toMcp)
                        .toList();
            case PROMPTS -> agentTools.offers().prompts(effort);
            case RESOURCES ->
                Stream.concat(snippets().stream(), agentTools.offers().resources(effort).stream())
                        .toList();
        };
        announceIfChanged(kind, seen.put(kind, now), now);
        return now;
    }

    /** These have no notification of their own. */
    private List<JsonNode> templates(Offers.Effort effort) throws InterruptedException {
        List<JsonNode> now = agentTools.offers().templates(effort);
        announceIfChanged(Kind.RESOURCES, seenTemplates.getAndSet(now), now);
        return now;
    }

    private void announceIfChanged(Kind kind, @Nullable List<JsonNode> before, List<JsonNode> now) {
        if (before != null && !before.equals(now)) {
            subscribers.stream()
                    .filter(subscriber -> subscriber.kinds().contains(kind))
                    .forEach(subscriber -> subscriber.notifier().send(kind.notification(), Json.object()));
        }
    }

    /** A library that has not changed gives the very same list, so a look each second costs nothing. */
    private List<JsonNode> snippets() {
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
                var _ = current(kind, Offers.Effort.AS_KNOWN);
            }
        }
        if (seenTemplates.get() != null) {
            var _ = templates(Offers.Effort.AS_KNOWN);
        }
        for (Subscriber subscriber : subscribers) {
            subscriber
                    .watched()
                    .changed()
                    .forEach(uri -> subscriber
                            .notifier()
                            .send(
                                    "notifications/resources/updated",
                                    Json.object().put("uri", uri)));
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
            look();
        } finally {
            watching.set(false);
            watchIfWanted();
        }
    }

    private void look() {
        try {
            if (!subscribers.isEmpty()) {
                compare();
            }
        } catch (RuntimeException | InterruptedException e) {
            LOG.log(WARNING, "cannot check the list of tools: {0}", e.getMessage());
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
