package dev.codemode.runtime.internal.credentials;

import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.Upstream;
import dev.codemode.connectors.oauth.Account;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A server with one version of one user's credentials, from when it is filled in until it is stopped for good. */
final class ServerInstance {
    private final Upstream upstream;
    private final Map<String, String> revisions;
    private final Withholder withholder;
    private final Derived<ToolSource.Listing> listing;
    private final Derived<Offerings.Lists> lists;
    private int uses;
    private long idleSince = System.nanoTime();
    private boolean isRetired;
    private boolean isStopped;

    /** A source's future with what it gives cleaned. It stays the same for as long as the source's does. */
    final class Derived<T> {
        private final UnaryOperator<T> cleaner;
        private @Nullable CompletableFuture<T> from;
        private @Nullable CompletableFuture<T> cleaned;

        private Derived(UnaryOperator<T> cleaner) {
            this.cleaner = cleaner;
        }

        /** Waiting for a new one is a use. Looking at the old one is not, since clients' lists are compared all the time. */
        @SuppressWarnings("ReferenceEquality")
        synchronized CompletableFuture<T> of(CompletableFuture<T> latest) {
            if (cleaned == null || latest != from) {
                from = latest;
                cleaned = latest.thenApply(cleaner).exceptionally(failure -> {
                    throw withholder.clean(failure);
                });
                if (enter()) {
                    var _ = cleaned.whenComplete((_, _) -> leave(true));
                }
            }
            return cleaned;
        }

        /** The last one, if it has succeeded. */
        synchronized Optional<CompletableFuture<T>> known() {
            return Optional.ofNullable(cleaned).filter(future -> future.state() == Future.State.SUCCESS);
        }
    }

    ServerInstance(Upstream upstream, Map<String, String> revisions, Withholder withholder) {
        this.upstream = upstream;
        this.revisions = revisions;
        this.withholder = withholder;
        this.listing = new Derived<>(withholder::clean);
        this.lists = new Derived<>(withholder::clean);
    }

    ToolSource source() {
        return upstream.source();
    }

    Optional<Account> account() {
        return upstream.account();
    }

    Map<String, String> revisions() {
        return revisions;
    }

    Withholder withholder() {
        return withholder;
    }

    Derived<ToolSource.Listing> listing() {
        return listing;
    }

    Derived<Offerings.Lists> lists() {
        return lists;
    }

    /** Keeps it from being stopped until {@link #leave}. Returns false if it has been stopped already. */
    synchronized boolean enter() {
        uses += isStopped ? 0 : 1;
        return !isStopped;
    }

    /** @param wasUse whether its idle time starts anew */
    synchronized void leave(boolean wasUse) {
        uses--;
        idleSince = wasUse ? System.nanoTime() : idleSince;
        if (isRetired) {
            retire();
        }
    }

    /** Stops it in the background, once the calls that it has are answered. */
    synchronized void retire() {
        isRetired = true;
        if (markStoppedIfIdleFor(Duration.ZERO)) {
            Thread.startVirtualThread(source()::close);
        }
    }

    /** Whoever gets true has to close the source. */
    synchronized boolean markStoppedIfIdleFor(Duration time) {
        boolean stops = !isStopped && uses == 0 && System.nanoTime() - idleSince >= time.toNanos();
        isStopped |= stops;
        return stops;
    }

    synchronized long idleSince() {
        return idleSince;
    }

    synchronized boolean isStopped() {
        return isStopped;
    }

    /** Calls that it has are lost. */
    void stopNow() {
        synchronized (this) {
            isStopped = true;
        }
        source().close();
    }
}
