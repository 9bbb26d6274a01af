package dev.codemode.runtime.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.Section;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TypeCheckTest {
    @Test
    void aTildeInTheCompilersPathIsTheUsersHome(@TempDir Path user) throws IOException {
        Path compiler = Files.createFile(user.resolve("tsc"));
        assertThat(compiler.toFile().setExecutable(true)).isTrue();
        assertThat(TypeCheckSettings.read(
                        Section.root(Json.string("~/tsc")), user.resolve("project"), user.toString(), Map.of()))
                .map(TypeCheckSettings::compiler)
                .contains(compiler);
    }
}
