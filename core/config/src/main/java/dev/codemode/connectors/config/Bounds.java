package dev.codemode.connectors.config;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.SourceException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** The limits of one source. */
public record Bounds(Duration connectTimeout, Duration callTimeout, Duration pollInterval, int maxResultBytes) {

    /** For a call that only its run's timeout ends. */
    public static final Duration FOR_EVER = Duration.ofDays(36_500);

    /** When to stop waiting, and the setting that says so. */
    public record Deadline(Duration allowed, String setting, long startNanos) {
        public static Deadline none() {
            return new Deadline(FOR_EVER, "", System.nanoTime());
        }

        public Deadline atMost(Duration other) {
            return other.compareTo(allowed) < 0 ? new Deadline(other, setting, startNanos) : this;
        }

        /** Whether there is time to wait this long. */
        public boolean allows(Duration wait) {
            return wait.compareTo(allowed.minusNanos(System.nanoTime() - startNanos)) < 0;
        }

        /** Throws {@link SourceException} if the deadline comes first. */
        public void sleep(Duration pause) throws InterruptedException {
            var _ = await(new CompletableFuture<Boolean>().completeOnTimeout(true, pause.toNanos(), NANOSECONDS));
        }

        public <T> T await(Future<T> future) throws InterruptedException {
            return await(future, () -> "");
        }

        /** Does the work on a thread of its own, which is interrupted if it is given up on. */
        public <T> T call(Callable<T> work) throws InterruptedException {
            Future<T> task = Detached.start(work);
            try {
                return await(task);
            } finally {
                task.cancel(true);
            }
        }

        /** Throws what the future failed with, or a {@link SourceException} that ends with the remark. */
        public <T> T await(Future<T> future, Supplier<String> remark) throws InterruptedException {
            try {
                // A timed wait costs a virtual thread several times as much.
                return allowed.equals(FOR_EVER)
                        ? future.get()
                        : future.get(allowed.toNanos() - (System.nanoTime() - startNanos), NANOSECONDS);
            } catch (ExecutionException e) {
                throw e.getCause() instanceof RuntimeException failure ? failure : SourceException.from(e);
            } catch (TimeoutException _) {
                throw new SourceException(
                        SourceException.Kind.TIMED_OUT,
                        "it did not answer within %d ms (the server's %s)%s"
                                .formatted(allowed.toMillis(), setting, remark.get()));
            }
        }
    }

    public Deadline forSetup() {
        return new Deadline(connectTimeout, "connectTimeoutMs", System.nanoTime());
    }

    public Deadline forCall() {
        return new Deadline(callTimeout, "timeoutMs", System.nanoTime());
    }

    public byte[] readWhole(InputStream answer) throws IOException {
        byte[] bytes = answer.readNBytes(maxResultBytes + 1);
        if (bytes.length > maxResultBytes) {
            throw new SourceException(
                    SourceException.Kind.TOO_LARGE, "its answer has over " + maxResultBytes + " bytes");
        }
        return bytes;
    }
}
