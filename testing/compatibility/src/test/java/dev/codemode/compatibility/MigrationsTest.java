package dev.codemode.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An edit would never reach a database that has the migration already, and Flyway refuses a changed checksum. */
class MigrationsTest {

    @ParameterizedTest
    @MethodSource(Today.RELEASES)
    void noReleasedMigrationIsEdited(Release release) throws IOException {
        List<String> released = release.list("migrations");
        List<String> current = new ArrayList<>();
        for (String line : released) {
            String name = line.substring(line.indexOf(' ') + 1);
            try (InputStream script = ClassLoader.getSystemResourceAsStream(name)) {
                current.add((script == null ? "missing" : Sha256.of(script.readAllBytes())) + " " + name);
            }
        }

        assertThat(released).isNotEmpty();
        assertThat(released.stream().filter(line -> !current.contains(line)))
                .as("migrations of %s that were edited or removed; add a new one instead", release)
                .isEmpty();
    }
}
