package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.cli.ManualPage.Example;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the README and the pages in docs/ to what they show. {@link ManualPage} says how to write an example. */
@Tag("slow")
class ManualTest {
    /** Three describe no feature to try out, and the examples of the others are Java, which have tests of their own. */
    private static final Set<String> WITHOUT_COMMANDS =
            Set.of("architecture.md", "compatibility.md", "packages.md", "embedding.md", "mcp-sdk.md");

    private static final Pattern LINK = Pattern.compile("]\\(((?:[\\w-]*[./][\\w./-]*)?)(?:#([\\w-]+))?\\)");

    static List<ManualPage> pagesWithCommands() throws IOException {
        return ManualPage.all().stream()
                .filter(page -> !WITHOUT_COMMANDS.contains(page.name()))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("pagesWithCommands")
    void theExamplesPrintWhatTheyShow(ManualPage page, @TempDir Path folder) throws Exception {
        List<Example> examples = page.examples();
        assertThat(examples)
                .as("%s needs an example that runs, with its output", page)
                .anyMatch(example -> !example.output().isEmpty());
        try (ExampleRunner runner = new ExampleRunner(folder)) {
            for (Example example : examples) {
                runner.run(example);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("dev.codemode.cli.ManualPage#all")
    void everyLinkLeadsSomewhere(ManualPage page) throws IOException {
        for (MatchResult link :
                LINK.matcher(Files.readString(page.file())).results().toList()) {
            Path target = link.group(1).isEmpty() ? page.file() : page.file().resolveSibling(link.group(1));
            assertThat(target).as("%s in %s", link.group(), page).exists();
            if (link.group(2) != null) {
                assertThat(anchorsIn(target)).as("%s in %s", link.group(), page).contains(link.group(2));
            }
        }
    }

    private static List<String> anchorsIn(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.replaceAll("^#+ |[^\\w -]", "")
                        .replace(' ', '-')
                        .toLowerCase(Locale.ROOT))
                .toList();
    }
}
