package dev.codemode.connectors.config.internal;

import java.nio.file.Path;
import java.util.function.Supplier;

/** The folder that a configuration is being read for. In the daemon that is a client's, and not the process's own. */
public final class WorkingDirectory {
    private static final ScopedValue<Path> CURRENT = ScopedValue.newInstance();

    private WorkingDirectory() {}

    public static <T> T in(Path directory, Supplier<T> reading) {
        return ScopedValue.where(CURRENT, directory).call(reading::get);
    }

    public static Path get() {
        return CURRENT.isBound() ? CURRENT.get() : Path.of("").toAbsolutePath();
    }

    public static Path resolve(Path path) {
        return get().resolve(path);
    }
}
