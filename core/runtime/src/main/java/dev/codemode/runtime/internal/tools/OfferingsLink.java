package dev.codemode.runtime.internal.tools;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.common.Lazy;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One server's prompts and resources: from the server itself while it runs, and else as they were last seen. */
final class OfferingsLink {
    private static final System.Logger LOG = System.getLogger(OfferingsLink.class.getName());

    private final ToolSource source;
    private final ToolLists store;
    private final Lazy<Optional<Offerings.Lists>> stored;
    private volatile Offerings.@Nullable Lists latest;
    private @Nullable CompletableFuture<Offerings.Lists> asked;
    private CompletableFuture<?> noted = CompletableFuture.completedFuture(true);

    OfferingsLink(ToolSource source, ToolLists store) {
        this.source = source;
        this.store = store;
        this.stored = new Lazy<>(() -> store.loadOfferings(source));
    }

    /** Whether a server with these tools may have any, so that no other is started to be asked. */
    static boolean mayHaveAny(Server server) {
        return server.tools().stream()
                .anyMatch(tool -> Stream.of(Offerings.Request.values())
                        .anyMatch(request -> tool.tool().name().startsWith(request.usualTool())));
    }

    Optional<Offerings.Lists> lastSeen() {
        return Optional.ofNullable(latest).or(stored);
    }

    boolean isConnected() {
        return source.offerings().filter(Offerings::isConnected).isPresent();
    }

    /** Asks the server, which is started if need be. Done when {@link #lastSeen} has the answer, or there is none. */
    @SuppressWarnings("ReferenceEquality") // A source hands out one future for as long as its lists stand.
    synchronized CompletableFuture<?> ask(boolean afresh) {
        source.offerings()
                .map(offerings -> offerings.lists(afresh))
                .filter(lists -> lists != asked)
                .ifPresent(lists -> {
                    asked = lists;
                    noted = lists.handleAsync(this::note, Thread::startVirtualThread);
                });
        return noted;
    }

    private boolean note(Offerings.@Nullable Lists lists, @Nullable Throwable failure) {
        if (failure != null) {
            LOG.log(
                    WARNING,
                    "cannot list the prompts and resources of {0}: {1}",
                    source.name(),
                    SourceException.from(failure).getMessage());
        } else if (lists != null && !lists.equals(latest)) {
            store.saveOfferings(source, lists);
            latest = lists;
        }
        return failure == null;
    }
}
