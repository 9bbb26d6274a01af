package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.Variables;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where the home and the configuration are: as the program says, and else as the environment does. */
public final class Locations {
    private Locations() {}

    public static Path home(@Nullable Path named, Map<String, String> environment) {
        return Optional.ofNullable(named)
                .or(() -> Variables.pathIn(environment, "CODEMODE_HOME"))
                .or(() -> Variables.pathIn(environment, "HOME").map(user -> user.resolve(".codemode")))
                .orElseGet(() -> Path.of(System.getProperty("user.home"), ".codemode"));
    }

    /** Nothing if neither names a file. */
    public static Optional<Path> config(@Nullable Path named, Map<String, String> environment) {
        return Optional.ofNullable(named)
                .or(() -> Variables.pathIn(environment, "CODEMODE_CONFIG"))
                .or(() -> Variables.pathIn(environment, "MCP_CONFIG_PATH"));
    }

    static String expandTilde(String path, String userHome) {
        return path.startsWith("~/") ? userHome + path.substring(1) : path;
    }
}
