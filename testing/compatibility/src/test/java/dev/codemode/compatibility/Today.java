package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The checkout that is under test. */
final class Today {
    static final Path ROOT = Path.of(System.getProperty("codemode.root"));

    /** For {@code @MethodSource}. */
    static final String RELEASES = "dev.codemode.compatibility.Today#releases";

    private Today() {}

    static List<Release> releases() throws IOException {
        return Release.allIn(ROOT);
    }
}
