package dev.codemode.sandbox.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What {@code Sandbox} asks of its implementation; the methods' contracts are there. The type parameters stand for public types, whose package uses this one and so cannot be named here.
 *
 * @param <L> {@code Limits}
 * @param <S> {@code Script}
 * @param <H> {@code Host}
 * @param <O> {@code Outcome}
 */
public interface Backend<L, S, H, O> {
    Runner<S, H, O> start(L limits, Path directory, boolean keepSpare);

    void startEarly(Path directory) throws IOException;

    boolean compilesScripts(Supplier<Path> directory) throws IOException;

    /** Runs scripts on one pool of workers. A script without a tenant may run on any of them. */
    interface Runner<S, H, O> {
        O run(S script, H host, @Nullable String tenant);

        O parse(String code, @Nullable String tenant);

        void rest(Duration unusedFor);

        void close();
    }
}
