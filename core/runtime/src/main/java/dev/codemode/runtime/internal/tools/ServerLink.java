package dev.codemode.runtime.internal.tools;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.credentials.CredentialedSource;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One server's tools: from the server itself if that is needed or at hand, and else as they were last seen. */
final class ServerLink {
    /** A server that is slow to start gives up its turn after this long, so that it holds up no other. */
    private static final Duration TURN = Duration.ofSeconds(3);

    private static final CompletableFuture<?> DONE = CompletableFuture.completedFuture(true);

    private final ServerName name;
    private final ToolSource source;
    private final ToolLists lists;
    private final Runnable onListed;
    private final Lazy<Optional<Server>> remembered;
    private final OfferingsLink offerings;
    private final Map<String, ServerLink> byUser = new ConcurrentHashMap<>();
    private volatile @Nullable Server latest;
    private @Nullable CompletableFuture<ToolSource.Listing> listing;
    private @Nullable CompletableFuture<Server> live;
    private @Nullable CompletableFuture<Server> discovery;
    private volatile long askedAt = System.nanoTime();

    ServerLink(ServerName name, ToolSource source, ToolLists lists, Runnable onListed) {
        this.name = name;
        this.source = source;
        this.lists = lists;
        this.onListed = onListed;
        this.offerings = new OfferingsLink(source, lists);
        this.remembered = new Lazy<>(() -> lists.load(source).map(tools -> Server.of(name, tools)));
    }

    ToolSource source() {
        return source;
    }

    /** This one, unless each user has the server to themselves, and so may have other tools. */
    ServerLink of(String user) {
        return !user.isEmpty() && source instanceof CredentialedSource owners && CredentialedSource.isPerUser(owners)
                ? byUser.computeIfAbsent(user, _ -> new ServerLink(name, owners.of(user), lists, () -> {}))
                : this;
    }

    /** How long ago the server was first asked for what it has yet to answer. Restarts do not set this back. */
    Duration waited() {
        return Duration.ofNanos(System.nanoTime() - askedAt);
    }

    /** From the server itself, which is started if need be. */
    @SuppressWarnings("ReferenceEquality") // A source hands out one future for as long as its listing stands.
    synchronized CompletableFuture<Server> live() {
        CompletableFuture<ToolSource.Listing> current = source.listing();
        if (live == null || current != listing) {
            if ((live == null && discovery == null)
                    || (live != null && live.state() == CompletableFuture.State.SUCCESS)) {
                askedAt = System.nanoTime();
            }
            listing = current;
            live = current.thenApply(tools -> {
                lists.save(source, tools);
                Server server = Server.of(name, tools);
                latest = server;
                return server;
            });
            var _ = live.thenRun(onListed);
        }
        return live;
    }

    /** The tools as last seen, unless the server is being asked or has failed. Never turns to the server. */
    synchronized Optional<Server> lastSeen() {
        if (live == null) {
            return remembered.get();
        }
        return live.state() == CompletableFuture.State.SUCCESS ? Optional.of(live.resultNow()) : Optional.empty();
    }

    /** What is known or on its way, without starting anything. */
    synchronized Optional<CompletableFuture<Server>> known() {
        if (live != null && live.state() == CompletableFuture.State.SUCCESS) {
            return Optional.of(live());
        }
        if (live != null && live.isDone()) {
            return Optional.of(source instanceof CredentialedSource own && own.hasNewCredentials() ? live() : live);
        }
        return remembered
                .get()
                .map(CompletableFuture::completedFuture)
                .or(() -> Optional.ofNullable(live == null ? discovery : live));
    }

    /**
     * What is known, or else what the server says when its turn to start comes.
     *
     * @param keepRunning false to stop the server again, if it was started only to be asked
     */
    synchronized CompletableFuture<Server> discover(Semaphore turns, boolean keepRunning) {
        Optional<CompletableFuture<Server>> known = known();
        if (known.isPresent()) {
            return known.get().isCompletedExceptionally() ? live() : known.get();
        }
        askedAt = System.nanoTime();
        discovery = inTurn(
                turns,
                keepRunning,
                this::live,
                server -> keepRunning || !OfferingsLink.mayHaveAny(server) ? DONE : offerings.ask(false));
        return discovery;
    }

    /** The tools as last seen, also while the server is being asked again, or has failed. */
    Optional<Server> latest() {
        return Optional.ofNullable(latest).or(remembered);
    }

    Optional<Offerings.Lists> offeringsLastSeen() {
        return offerings.lastSeen();
    }

    /**
     * Brings the prompts and resources up to date, if the server runs.
     *
     * @param isRequested whether a client waits for them. Only then is a server started, and only if none are known
     */
    CompletableFuture<?> updateOfferings(Semaphore turns, boolean keepRunning, boolean isRequested) {
        if (offerings.isConnected()) {
            return offerings.ask(isRequested);
        }
        return isRequested && offerings.lastSeen().isEmpty()
                ? inTurn(turns, keepRunning, () -> offerings.ask(true), _ -> DONE)
                : DONE;
    }

    /** Asks when the server's turn to start comes, and lets it rest once it has also been asked what follows. */
    private <T> CompletableFuture<T> inTurn(
            Semaphore turns,
            boolean keepRunning,
            Supplier<CompletableFuture<T>> question,
            Function<T, CompletableFuture<?>> following) {
        return CompletableFuture.runAsync(turns::acquireUninterruptibly, Thread::startVirtualThread)
                .thenCompose(_ -> {
                    CompletableFuture<T> asked = question.get();
                    var _ = asked.thenCompose(following::apply)
                            .handleAsync((_, _) -> rest(keepRunning), Thread::startVirtualThread)
                            .completeOnTimeout(true, TURN.toMillis(), MILLISECONDS)
                            .whenComplete((_, _) -> turns.release());
                    return asked;
                });
    }

    private boolean rest(boolean keepRunning) {
        if (!keepRunning) {
            source.rest();
        }
        return true;
    }
}
