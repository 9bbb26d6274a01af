package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rule that {@code init} and {@code import} add. */
class AskRuleTest {
    @ParameterizedTest
    @CsvSource({"shop.*, true", "@risky, false", "@destructive, false"})
    void itIsAddedUnlessThereIsOneLikeIt(String present, boolean isAdded, @TempDir Path home) throws IOException {
        Path file = Files.writeString(
                home.resolve("config.json"),
                "{\"codemode\": {\"policy\": [{\"match\": \"%s\", \"action\": \"ask\"}]}}".formatted(present));

        assertThat(Codemode.builder()
                        .environment(Map.of())
                        .home(home)
                        .configuration()
                        .initialize())
                .isEqualTo(isAdded);

        assertThat(Json.parse(Files.readString(file)).findValuesAsString("match"))
                .isEqualTo(isAdded ? List.of(present, "@risky") : List.of(present));
    }
}
