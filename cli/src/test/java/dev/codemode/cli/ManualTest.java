package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each {@code sh} block of a page in turn, as a newcomer would. A line that starts with {@code # →} is output. */
class ManualTest {
    private static final Pattern BLOCK = Pattern.compile("(?s)```sh\n(.*?)```");
    private static final String OUTPUT = "# → ";

    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/getting-started.md"})
    void theExamplesPrintWhatTheyShow(String page, @TempDir Path folder) throws Exception {
        User user = new User(folder);
        user.environment.putAll(Map.of(
                "HOME",
                folder.toString(),
                "XDG_DATA_HOME",
                folder + "/share",
                "CODEMODE_HOME",
                folder + "/.codemode",
                "PATH",
                String.join(":", folder + "/.local/bin", User.CHECKOUT + "/bin", System.getenv("PATH"))));
        List<String> blocks = BLOCK.matcher(Files.readString(User.CHECKOUT.resolve(page)))
                .results()
                .map(block -> block.group(1))
                .toList();
        assertThat(blocks).hasSizeGreaterThan(1);
        for (String block : blocks) {
            User.Output output =
                    user.complete(user.command("bash", "-e", "-c", block).directory(User.CHECKOUT.toFile()), "");
            assertThat(output.status()).as(block + output.stderr()).isZero();
            block.lines()
                    .filter(line -> line.startsWith(OUTPUT))
                    .forEach(line ->
                            assertThat(output.stdout() + output.stderr()).contains(line.substring(OUTPUT.length())));
        }
    }

    @Test
    void everyLinkInTheManualLeadsSomewhere() throws IOException {
        try (Stream<Path> docs = Files.list(User.CHECKOUT.resolve("docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(User.CHECKOUT.resolve("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .toList()) {
                for (MatchResult link : Pattern.compile("]\\(((?:[\\w-]*[./][\\w./-]*)?)(?:#([\\w-]+))?\\)")
                        .matcher(Files.readString(page))
                        .results()
                        .toList()) {
                    Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                    assertThat(target).as("%s in %s", link.group(), page).exists();
                    if (link.group(2) != null) {
                        assertThat(Files.readAllLines(target).stream()
                                        .filter(line -> line.startsWith("#"))
                                        .map(heading -> heading.replaceAll("^#+ |[^\\w -]", "")
                                                .replace(' ', '-')
                                                .toLowerCase(Locale.ROOT)))
                                .as("%s in %s", link.group(), page)
                                .contains(link.group(2));
                    }
                }
            }
        }
    }
}
