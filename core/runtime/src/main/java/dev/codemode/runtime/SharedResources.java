package dev.codemode.runtime;

import dev.codemode.runtime.internal.gateway.Commons;
import java.time.Duration;

/**
 * What several gateways of one home share in one process: workers, the search model, the database, and some servers. The
 * daemon gives these to the gateway of each of its clients, with {@link Codemode.Builder#sharing}.
 */
public final class SharedResources implements AutoCloseable {
    private final Commons commons = new Commons();

    /** Starts nothing. */
    public SharedResources() {}

    /** Whether a gateway is open, or has been closed and still has runs to finish. */
    public boolean isInUse() {
        return commons.isInUse();
    }

    /** Ends the workers and unloads the search model, if they have not been used for this long. They come back when needed. */
    public void rest(Duration unusedFor) {
        commons.rest(unusedFor);
    }

    /** Stops the servers that have been kept for later gateways, if none has come for this long. */
    public void stopUnusedServers(Duration unusedFor) {
        commons.stopUnusedServers(unusedFor);
    }

    /** The text without any secret of any gateway that has had these. */
    public String redact(String text) {
        return commons.allSecrets().redact(text);
    }

    /** Cancels all runs, and closes the gateways. Runs that were started with {@code wait_ms} can be carried on elsewhere. */
    @Override
    public void close() {
        commons.close();
    }

    Commons commons() {
        return commons;
    }
}
