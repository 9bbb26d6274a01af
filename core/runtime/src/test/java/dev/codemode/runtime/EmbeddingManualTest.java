package dev.codemode.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the programs of docs/embedding.md in JVMs of their own. Each must print what the page shows, and nothing else. */
@Tag("slow")
class EmbeddingManualTest {
    private static final Path CHECKOUT = Path.of(System.getProperty("codemode.root"));
    private static final Pattern PROGRAM = Pattern.compile("(?s)```java\n(import .*?)```\\s+[^`]*```text\n(.*?)```");

    private record Output(String stdout, String stderr) {}

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aProgramPrintsWhatThePageShowsAndStartsQuietly(int number) throws Exception {
        List<MatchResult> programs = PROGRAM.matcher(page()).results().toList();
        assertThat(programs).hasSize(2);

        assertThat(run(programs.get(number).group(1), List.of()))
                .isEqualTo(new Output(programs.get(number).group(2), ""));
    }

    @Test
    void withoutTheArtifactsThatThePageExcludesSearchGoesByWords() throws Exception {
        List<String> excluded = Pattern.compile("(?s)<exclusion>.*?<artifactId>(.*?)</artifactId>")
                .matcher(page())
                .results()
                .map(found -> found.group(1))
                .toList();
        assertThat(excluded)
                .hasSize(2)
                .allSatisfy(name ->
                        assertThat(System.getProperty("java.class.path")).contains(name));

        Output output = run("""
                import dev.codemode.runtime.*;

                record Pair(int a, int b) {}

                void main() {
                    JavaTools math = JavaTools.named("math").read("sum", "Add two numbers", Pair.class, int.class, p -> p.a() + p.b());
                    try (Codemode codemode = Codemode.builder().source(math).build()) {
                        IO.println(codemode.run("(await searchTools('add numbers')).map(hit => hit.path)").result());
                    }
                }
                """, excluded);

        assertThat(output).isEqualTo(new Output("[\"math.sum\"]\n", ""));
    }

    @Test
    void aProgramThatHasSetUpItsLoggingGetsRoutineMessagesToo() throws Exception {
        Output output = run("""
                import dev.codemode.runtime.Codemode;
                import java.util.logging.*;

                void main() {
                    Logger.getLogger("").addHandler(new StreamHandler());
                    Codemode.builder().build().close();
                    IO.println(Logger.getLogger("dev.codemode.runtime").isLoggable(Level.INFO));
                }
                """, List.of());

        assertThat(output.stdout()).as(output.stderr()).isEqualTo("true\n");
    }

    private static String page() throws IOException {
        return Files.readString(CHECKOUT.resolve("docs/embedding.md"));
    }

    /** In the checkout, where npx finds the servers without a network. */
    private Output run(String source, List<String> excludedJars) throws IOException, InterruptedException {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> excludedJars.stream().noneMatch(entry::contains))
                .collect(joining(File.pathSeparator));
        Path stderr = folder.resolve("stderr");
        ProcessBuilder command = new ProcessBuilder(
                        System.getProperty("java.home") + "/bin/java",
                        "--enable-native-access=ALL-UNNAMED",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classPath,
                        Files.writeString(folder.resolve("Example.java"), source)
                                .toString())
                .directory(CHECKOUT.toFile())
                .redirectError(stderr.toFile());
        command.environment().keySet().removeAll(List.of("CODEMODE_CONFIG", "MCP_CONFIG_PATH", "JAVA_TOOL_OPTIONS"));
        command.environment().put("CODEMODE_HOME", folder.resolve("home").toString());
        Process process = command.start();
        String stdout = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(Files.readString(stderr)).isZero();
        return new Output(stdout, Files.readString(stderr));
    }
}
