package dev.codemode.connectors;

import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.ToolSource.Listing;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One gateway's use of a source that others may use too. It is borrowed when first needed, and given back on closing. */
final class BorrowedSource implements ToolSource {
    private final ToolSource own;
    private final Supplier<ToolSource> borrow;
    private final Runnable giveBack;
    private final AtomicBoolean isOutdated = new AtomicBoolean();
    private @Nullable ToolSource borrowed;
    private boolean isClosed;

    /** @param own is what is borrowed, unless another gateway has brought its like */
    BorrowedSource(ToolSource own, Supplier<ToolSource> borrow, Runnable giveBack) {
        this.own = own;
        this.borrow = borrow;
        this.giveBack = giveBack;
    }

    @Override
    public String name() {
        return own.name();
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return isOutdated.getAndSet(false) ? freshListing() : source().listing();
    }

    @Override
    public CompletableFuture<Listing> freshListing() {
        return source().freshListing();
    }

    @Override
    public void outdate() {
        isOutdated.set(true);
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        return source().call(call);
    }

    @Override
    public Optional<Offerings> offerings() {
        return source().offerings();
    }

    @Override
    public void rootsChanged() {
        source().rootsChanged();
    }

    @Override
    public String fingerprint() {
        return own.fingerprint();
    }

    @Override
    public String instance() {
        return source().instance();
    }

    @Override
    public Optional<Outage> lastOutage() {
        return source().lastOutage();
    }

    @Override
    public List<String> warnings() {
        return source().warnings();
    }

    @Override
    public List<String> neededCredentials() {
        return source().neededCredentials();
    }

    @Override
    public void rest() {
        source().rest();
    }

    @Override
    public void close() {
        synchronized (this) {
            if (isClosed) {
                return;
            }
            isClosed = true;
            if (borrowed == null) {
                own.close();
                borrowed = own;
                return;
            }
        }
        giveBack.run();
    }

    private synchronized ToolSource source() {
        if (borrowed == null) {
            borrowed = borrow.get();
        }
        return borrowed;
    }
}
