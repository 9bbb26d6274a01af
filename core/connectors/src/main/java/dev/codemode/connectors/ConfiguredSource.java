package dev.codemode.connectors;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.ToolSource.Listing;
import dev.codemode.connectors.config.Bounds;
import dev.codemode.connectors.config.Section;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * A source under its entry's rules: which tools show and how they are marked, how many calls run at once, and retries.
 */
final class ConfiguredSource implements ToolSource {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);

    /** A wait is of no use unless this much time is left after it, for the call itself. */
    private static final Duration TIME_FOR_A_TRY = Duration.ofMillis(500);

    /** With no {@code include} in the entry, that is everything. */
    record Rules(List<Glob> include, List<Glob> exclude, Marks marks, int maxConcurrency, int retries) {
        static Rules read(Section entry) {
            return new Rules(
                    entry.get("include").isPresent() ? entry.get("include").globs() : List.of(new Glob("*")),
                    entry.get("exclude").globs(),
                    new Marks(
                            entry.get("readOnly").globs(),
                            entry.get("idempotent").globs(),
                            entry.get("destructive").globs()),
                    entry.get("maxConcurrency").integer(1, 100_000).orElse(Integer.MAX_VALUE),
                    entry.get("retries").integer(0, 10).orElse(2));
        }

        Listing applyTo(Listing listing) {
            return new Listing(
                    listing.instructions(),
                    listing.tools().stream()
                            .filter(tool -> Marks.matches(include, tool) && !Marks.matches(exclude, tool))
                            .map(marks::applyTo)
                            .toList());
        }
    }

    private record Derived(CompletableFuture<Listing> from, CompletableFuture<Listing> listing) {}

    private final ToolSource source;
    private final Rules rules;
    private final Bounds bounds;
    private final String entryDigest;
    private final Semaphore places;
    private @Nullable Derived derived;

    ConfiguredSource(ToolSource source, Rules rules, Bounds bounds, String entryDigest) {
        this.bounds = bounds;
        this.source = source;
        this.rules = rules;
        this.entryDigest = entryDigest;
        this.places = new Semaphore(rules.maxConcurrency(), true);
    }

    @Override
    public String name() {
        return source.name();
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return derive(source.listing());
    }

    @Override
    public CompletableFuture<Listing> freshListing() {
        return derive(source.freshListing());
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        try {
            places.acquire();
        } catch (InterruptedException _) {
            throw SourceException.cancelledUnsent();
        }
        try {
            return callWithRetries(call);
        } finally {
            places.release();
        }
    }

    @Override
    public Optional<Offerings> offerings() {
        return source.offerings();
    }

    @Override
    public void rootsChanged() {
        source.rootsChanged();
    }

    @Override
    public String fingerprint() {
        String own = source.fingerprint();
        return own.isEmpty() ? "" : Json.digest(name() + entryDigest + own);
    }

    @Override
    public String instance() {
        return source.instance();
    }

    @Override
    public Optional<Outage> lastOutage() {
        return source.lastOutage();
    }

    @Override
    public List<String> warnings() {
        return source.warnings();
    }

    @Override
    public List<String> neededCredentials() {
        return source.neededCredentials();
    }

    @Override
    public void rest() {
        source.rest();
    }

    @Override
    public void close() {
        source.close();
    }

    /** Once a try may have had an effect, that is what the caller must hear, whatever becomes of the later ones. */
    private ToolResult callWithRetries(ToolCall call) throws InterruptedException {
        Bounds.Deadline deadline = bounds.forCall();
        SourceException lost = null;
        for (int tries = 0; ; tries++) {
            try {
                return source.call(call);
            } catch (SourceException e) {
                lost = e.kind() == SourceException.Kind.LOST ? e : lost;
                boolean safe = e.kind() == SourceException.Kind.UNAVAILABLE
                        || call.tool().traits().safeToRepeat();
                boolean hasTime = e.retryAfter()
                        .map(TIME_FOR_A_TRY::plus)
                        .filter(needed -> needed.compareTo(call.timeLeft().get()) > 0 || !deadline.allows(needed))
                        .isEmpty();
                if (!e.isPassing()
                        || !safe
                        || tries == rules.retries()
                        || !hasTime
                        || !pause(tries, e.retryAfter().orElse(Duration.ZERO))) {
                    SourceException last = lost == null || call.tool().traits().readOnly() ? e : lost;
                    return last.result().orElseThrow(() -> last);
                }
            }
        }
    }

    private static boolean pause(int tries, Duration asked) {
        try {
            Thread.sleep(Collections.max(List.of(asked, FIRST_PAUSE.multipliedBy(1L << tries))));
            return true;
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    @SuppressWarnings("ReferenceEquality") // A source hands out one future for as long as its listing stands.
    private synchronized CompletableFuture<Listing> derive(CompletableFuture<Listing> from) {
        if (derived == null || derived.from() != from) {
            derived = new Derived(from, from.thenApply(rules::applyTo));
        }
        return derived.listing();
    }
}
