package dev.codemode.runtime.internal.gateway;

import dev.codemode.connectors.config.ConfigException;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;

/** Starts the workers of a home. One that was started early is found by the folder that they share. */
public final class Workers {
    private static final String FOLDER = "workers";

    private Workers() {}

    public static void startEarly(Supplier<Path> home) {
        try {
            Sandbox.startEarly(home.get().resolve(FOLDER));
        } catch (IOException | ConfigException _) {
            // The same goes wrong again when it matters, and is reported then.
        }
    }

    public static Function<Limits, Sandbox> sandboxes(Path home, boolean keepSpare) {
        return limits -> new Sandbox(limits, home.resolve(FOLDER), keepSpare);
    }
}
