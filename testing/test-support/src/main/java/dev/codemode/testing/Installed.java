package dev.codemode.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Finds programs that a machine may lack. A test that asks for one that is missing is skipped, with the reason. */
public final class Installed {
    private Installed() {}

    public static Path program(String description, List<String> names, Stream<Path> furtherFolders) {
        requireFullRun(description);
        return Stream.concat(
                        furtherFolders,
                        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                                .map(Path::of))
                .flatMap(folder -> names.stream().map(folder::resolve))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseGet(() -> skip(description));
    }

    public static Path chromium() {
        return program("Chromium", List.of("chromium", "chromium-browser", "google-chrome"), Stream.of());
    }

    public static void requireNode22() throws IOException, InterruptedException {
        requireFullRun("Node.js 22");
        if (new ProcessBuilder("node", "-e", "process.exit(parseInt(process.versions.node) < 22 ? 1 : 0)")
                        .start()
                        .waitFor()
                != 0) {
            skip("Node.js 22");
        }
    }

    private static void requireFullRun(String description) {
        if (Boolean.getBoolean("codemode.test.fast")) {
            throw new AssertionError("a test that needs " + description + " must have @Tag(\"slow\")");
        }
    }

    private static Path skip(String description) {
        System.err.println("SKIPPED: a test needs " + description + ", which is not installed");
        return Assumptions.abort("needs " + description);
    }
}
