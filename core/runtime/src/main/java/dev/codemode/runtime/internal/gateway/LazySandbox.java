package dev.codemode.runtime.internal.gateway;

import dev.codemode.sandbox.Sandbox;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A sandbox whose workers start when it is first needed, and never after it has been closed. */
final class LazySandbox implements Supplier<Sandbox>, AutoCloseable {
    private final Supplier<Sandbox> maker;
    private final boolean isOwn;
    private @Nullable Sandbox sandbox;
    private boolean closed;

    /** @param isOwn false if other gateways go on using it */
    LazySandbox(Supplier<Sandbox> maker, boolean isOwn) {
        this.isOwn = isOwn;
        this.maker = maker;
    }

    @Override
    public synchronized Sandbox get() {
        if (sandbox == null) {
            if (closed) {
                throw new IllegalStateException("the gateway is closed");
            }
            sandbox = maker.get();
        }
        return sandbox;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (sandbox != null && isOwn) {
            sandbox.close();
        }
    }
}
