package dev.codemode.connectors.process;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * Keeps a configuration that lists codemode itself from starting it without end. Each gateway hands down in the
 * environment, which gets through any wrapper script, its own configuration and those of the gateways that it descends
 * from.
 */
public final class Ancestry {
    static final String VARIABLE = "CODEMODE_ANCESTORS";

    private Ancestry() {}

    public static boolean includes(Map<String, String> environment, Path config) {
        return environment.getOrDefault(VARIABLE, "").contains(mark(config));
    }

    /** The environment for the children of a gateway that has this configuration. */
    public static Map<String, String> extend(Map<String, String> environment, Path config) {
        Map<String, String> extended = new HashMap<>(environment);
        extended.merge(VARIABLE, mark(config), (older, own) -> older + ":" + own);
        return extended;
    }

    private static String mark(Path config) {
        try {
            return Json.digest(config.toRealPath().toString());
        } catch (IOException _) {
            return Json.digest(config.toAbsolutePath().toString());
        }
    }
}
