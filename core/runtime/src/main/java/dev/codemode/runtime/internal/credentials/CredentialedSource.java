package dev.codemode.runtime.internal.credentials;

import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.ToolSource.Listing;
import dev.codemode.connectors.ServerTemplate;
import dev.codemode.connectors.oauth.Account;
import dev.codemode.store.StoreException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A server as one user reaches it, with their stored credentials. It is filled in when it is needed, anew when those have
 * changed on any node, and again after it has been stopped for being idle.
 */
public final class CredentialedSource implements ToolSource {
    /** A call always looks at the stored credentials. For a list that is at hand, they are trusted this long. */
    private static final Duration TRUSTED = Duration.ofSeconds(3);

    interface Use<T, E extends Exception> {
        T of(ServerInstance instance) throws E;
    }

    private final ServerTemplate template;
    private final String user;
    private final CredentialSupply supply;
    private final Map<String, CredentialedSource> byUser = new HashMap<>();
    private final Offerings offerings = new CredentialedOfferings(this);
    private @Nullable ServerInstance instance;
    private volatile long checkedAt;
    private volatile Map<String, String> lastSeen = Map.of();
    private boolean isClosed;

    /** The owner's, which also has those of the other users. */
    public CredentialedSource(ServerTemplate template, CredentialSupply supply) {
        this(template, "", supply);
    }

    private CredentialedSource(ServerTemplate template, String user, CredentialSupply supply) {
        this.template = template;
        this.user = user;
        this.supply = supply;
    }

    public static boolean isPerUser(ToolSource source) {
        return source instanceof CredentialedSource own && own.template.isPerUser();
    }

    /** It is closed together with the owner's. */
    public synchronized CredentialedSource of(String other) {
        CredentialedSource theirs = byUser.computeIfAbsent(other, _ -> new CredentialedSource(template, other, supply));
        if (isClosed) {
            theirs.close();
        }
        return theirs;
    }

    @Override
    public String name() {
        return template.name();
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return future(ServerInstance::listing, ToolSource::listing, false);
    }

    @Override
    public CompletableFuture<Listing> freshListing() {
        return future(ServerInstance::listing, ToolSource::freshListing, true);
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        return use(
                own -> own.withholder().clean(own.source().call(own.withholder().guarding(call))));
    }

    @Override
    public Optional<Offerings> offerings() {
        return template.isMcp() ? Optional.of(offerings) : Optional.empty();
    }

    @Override
    public void outdate() {
        running().ifPresent(own -> own.source().outdate());
    }

    @Override
    public void rootsChanged() {
        running().ifPresent(own -> own.source().rootsChanged());
    }

    @Override
    public String fingerprint() {
        return supply.fingerprint(template, user);
    }

    @Override
    public String instance() {
        return running().map(own -> own.source().instance()).orElse("");
    }

    @Override
    public Optional<Outage> lastOutage() {
        return running()
                .flatMap(own -> own.source()
                        .lastOutage()
                        .map(outage -> new Outage(
                                own.withholder().clean(outage.reason()),
                                outage.at(),
                                outage.isOver(),
                                outage.restarts())));
    }

    @Override
    public List<String> warnings() {
        return sentences(ToolSource::warnings);
    }

    @Override
    public List<String> neededCredentials() {
        return sentences(ToolSource::neededCredentials);
    }

    @Override
    public void rest() {
        running().ifPresent(own -> own.source().rest());
    }

    @Override
    public void close() {
        List<Runnable> closers = new ArrayList<>();
        synchronized (this) {
            isClosed = true;
            latest().ifPresent(own -> closers.add(own::stopNow));
            byUser.values().forEach(theirs -> closers.add(theirs::close));
        }
        try (ExecutorService together = Executors.newVirtualThreadPerTaskExecutor()) {
            closers.forEach(together::execute);
        }
    }

    /** Whether the credentials have changed since it was last asked for anything, so that a failure may be over. */
    public boolean hasNewCredentials() {
        if (!isCheckDue()) {
            return false;
        }
        checkedAt = System.nanoTime();
        return !supply.store().revisions(user, template).equals(lastSeen);
    }

    ServerTemplate template() {
        return template;
    }

    /** Starts nothing. Throws {@link SourceException} if a secret is missing. */
    Optional<Account> account() {
        return current(true).account();
    }

    Optional<ServerInstance> running() {
        return latest().filter(own -> !own.isStopped());
    }

    /** Works with the instance for the credentials as they are now, which is not stopped meanwhile. */
    <T, E extends Exception> T use(Use<T, E> work) throws E {
        return with(true, true, work);
    }

    /** Like {@link #use}, for what is asked all the time, and so does not look at the credentials each time. */
    <T, E extends Exception> T keepUsing(Use<T, E> work) throws E {
        return with(isCheckDue(), true, work);
    }

    /** What an instance that was stopped for being idle has listed still stands, or looking at it would start another. */
    <T> CompletableFuture<T> future(
            Function<ServerInstance, ServerInstance.Derived<T>> which,
            Function<ToolSource, CompletableFuture<T>> ask,
            boolean afresh) {
        try {
            if (afresh
                    || isCheckDue()
                    || latest().flatMap(own -> which.apply(own).known()).isEmpty()) {
                var _ = current(true);
            }
            return latest().filter(own -> !afresh && own.isStopped())
                    .flatMap(own -> which.apply(own).known())
                    .orElseGet(() -> with(false, false, own -> which.apply(own).of(ask.apply(own.source()))));
        } catch (SourceException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    private <T, E extends Exception> T with(boolean checks, boolean isUse, Use<T, E> work) throws E {
        ServerInstance own = current(checks);
        while (!own.enter()) {
            own = replace(own);
        }
        try {
            if (template.isPerUser()) {
                supply.connections().admit(own);
            }
            return work.of(own);
        } catch (SourceException e) {
            throw own.withholder().clean(e);
        } finally {
            own.leave(isUse);
        }
    }

    /** It may be one that has been stopped. */
    private ServerInstance current(boolean checks) {
        Optional<ServerInstance> known = latest();
        if (known.isPresent() && !checks) {
            return known.get();
        }
        Map<String, String> revisions = stored(() -> supply.store().revisions(user, template));
        checkedAt = System.nanoTime();
        lastSeen = revisions;
        synchronized (this) {
            return instance != null && instance.revisions().equals(revisions) ? instance : fill(revisions);
        }
    }

    private synchronized ServerInstance replace(ServerInstance stopped) {
        return instance != null && !instance.equals(stopped) ? instance : fill(stopped.revisions());
    }

    private ServerInstance fill(Map<String, String> revisions) {
        if (isClosed) {
            throw new SourceException(SourceException.Kind.UNAVAILABLE, "it is no longer in use");
        }
        latest().ifPresent(ServerInstance::retire);
        instance = null;
        instance = stored(() -> supply.fill(template, user, revisions));
        return instance;
    }

    private synchronized Optional<ServerInstance> latest() {
        return Optional.ofNullable(instance);
    }

    private boolean isCheckDue() {
        return System.nanoTime() - checkedAt > TRUSTED.toNanos();
    }

    private List<String> sentences(Function<ToolSource, List<String>> which) {
        return running().stream()
                .flatMap(own -> which.apply(own.source()).stream().map(own.withholder()::clean))
                .toList();
    }

    /** Nothing has been sent when the database fails here. */
    private static <T> T stored(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (StoreException e) {
            throw new SourceException(
                    SourceException.Kind.UNAVAILABLE, "its credentials cannot be read: " + e.getMessage());
        }
    }
}
