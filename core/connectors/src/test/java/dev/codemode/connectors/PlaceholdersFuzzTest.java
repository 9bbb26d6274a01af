package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Fuzzer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlaceholdersFuzzTest {
    @Test
    void aValueIsNeverReadAsAPlaceholderAndWhatIsLackingIsSaid(@TempDir Path folder) throws InterruptedException {
        Map<String, String> environment = Map.of("A", "${B}$1\\", "B", "LEAKED", "HOME", folder.toString());
        new Fuzzer(
                        List.of(
                                "Bearer ${A} ${env:A:-x} {env:A}",
                                "~/${workspaceFolder}${/}${C:-}{file:none}${input:key}"),
                        "${",
                        "{env:",
                        "{file:x",
                        "${input:",
                        ":-",
                        "${A:-",
                        "A")
                .run(2000, text -> {
                    // No path may lead out of the folder.
                    String confined = text.replace("file:", "file:x");
                    Variables variables = new Variables(environment, folder);
                    String expanded = variables.expandWord(confined);

                    assertThat(expanded.contains("LEAKED"))
                            .isEqualTo(variables.used().containsKey("B"));
                    assertThat(variables.lacking().orElse("nothing")).isNotBlank();
                    assertThat(variables
                                    .anchor(Json.object().put("cwd", confined))
                                    .has("cwd"))
                            .isTrue();
                });
    }

    @Test
    void anEnvFileGivesNamesAndValues() throws InterruptedException {
        new Fuzzer(List.of("A=1\nexport B=\"two\\n\" # note\nC='x'\nD=a#b #c\n"), "=", "export ", "#", "A=\"", "\nA='")
                .run(1000, text -> assertThat(EnvFile.parse(text).keySet()).allMatch(name -> name.matches("[\\w.]+")));
    }
}
