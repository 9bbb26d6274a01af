package dev.codemode.connectors.config.internal;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** Reads environment variables that name a file or a folder. */
public final class PathVariables {
    private PathVariables() {}

    /** An empty variable counts as unset: as a path, it would be the folder that the command was run in. */
    public static Optional<Path> read(Map<String, String> environment, String name) {
        return Optional.ofNullable(environment.get(name))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
    }
}
