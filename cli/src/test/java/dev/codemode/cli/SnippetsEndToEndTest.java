package dev.codemode.cli;

import static dev.codemode.cli.User.execute;
import static dev.codemode.cli.User.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class SnippetsEndToEndTest {
    private static final Path EXAMPLES = User.CHECKOUT.resolve("examples/snippets");

    private User user;

    @BeforeEach
    void createUser(@TempDir Path folder) throws IOException {
        user = new User(folder);
    }

    @Test
    void threeSimilarScriptsBecomeAToolThatOutlivesTheGateway() throws Exception {
        String script =
                "const start = %d; const {sum} = await up.add({a: start, b: 1}); (await up.write({sum})).written";
        JsonNode before = user.agent(
                List.of(), execute(script.formatted(1)), execute(script.formatted(2)), execute(script.formatted(3)));
        assertThat(text(before, 2)).contains("\"promoted\":\"add-then-write\"");
        assertThat(before.path("listChanges").intValue()).isOne();
        assertThat(user.upstreamLog()).hasSize(6);

        JsonNode after = user.agent(
                List.of(),
                Map.of("name", "add-then-write", "arguments", Map.of("start", 41)),
                Map.of("resource", "snippet://add-then-write"));
        assertThat(after.at("/tools/2/inputSchema").toString())
                .isEqualTo(
                        "{\"type\":\"object\",\"properties\":{\"start\":{\"type\":\"number\"}},\"required\":[\"start\"]}");
        assertThat(text(after, 0)).contains("\"result\":{\"sum\":42}");
        assertThat(after.at("/resources/0/uri").stringValue()).isEqualTo("snippet://add-then-write");
        assertThat(after.at("/results/1/contents/0/text").stringValue()).contains("const start = args.start;");
    }

    @Test
    void theExamplesRunWithFlagsFromTheirSchemas() throws Exception {
        user.configure(Json.write(Map.of("snippets", Map.of("folders", List.of(EXAMPLES.toString())))));
        Files.createDirectory(user.folder.resolve("src"));
        Files.writeString(user.folder.resolve("src/a.txt"), "one\n  // TODO: 007\nthree\n");
        Files.writeString(user.folder.resolve("src/b.txt"), "todo\n");

        assertThat(run("grep", "--pattern", "007").stdout())
                .isEqualTo("[{\"path\":\"a.txt\",\"line\":2,\"text\":\"// TODO: 007\"}]\n");
        assertThat(run("grep", "--ignore-case", "--arg", "{\"pattern\": \"todo\"}")
                        .json())
                .hasSize(2);
        assertThat(run("todos").stdout()).isEqualTo("{\"a.txt\":[\"2: // TODO: 007\"]}\n");
        assertThat(run("longest-files", "--glob=*.txt", "--limit", "1").stdout())
                .isEqualTo("[{\"path\":\"a.txt\",\"lines\":3}]\n");

        assertThat(run("grep", "--help").stdout())
                .contains("--pattern=STRING", "A JavaScript regular expression", "--ignore-case");
        assertThat(run("grep"))
                .extracting(User.Output::status, User.Output::stderr)
                .containsExactly(2, "codemode: --pattern is required; see codemode snippets run grep --help\n");
        assertThat(run("longest-files", "--glob", "*", "--limit", "many").stderr())
                .contains("--limit takes a JSON integer, not many");
        assertThat(run("todos", "--glbo", "x").status()).isEqualTo(2);
    }

    @Test
    void aLibraryIsImportedEditedRolledBackAndExportedUnchanged() throws Exception {
        Path broken = Files.writeString(user.folder.resolve("broken.js"), "// @name: broken\nconst = 1");
        User.Output imported = user.run("snippets", "import", broken.toString(), EXAMPLES.toString());
        assertThat(imported.stderr()).contains("broken.js: line 2");
        assertThat(imported.stdout().lines()).hasSize(3);
        assertThat(imported.status()).isEqualTo(2);

        ProcessBuilder edit = user.launcher("snippets", "edit", "grep");
        edit.environment().put("VISUAL", "echo '// more' >>");
        assertThat(user.complete(edit, "").stdout()).isEqualTo("saved grep, version 2\n");
        assertThat(user.run("snippets", "rollback", "grep").stdout()).isEqualTo("saved grep, version 3\n");
        assertThat(user.run("snippets", "list").stdout())
                .startsWith("NAME           VERSION  RUNS")
                .contains("\ngrep           3        0");

        user.run("snippets", "export", "--output", "out");
        for (String file : List.of("grep.js", "todos.ts", "longest-files.js")) {
            assertThat(user.folder.resolve("out").resolve(file)).hasSameTextualContentAs(EXAMPLES.resolve(file));
        }
    }

    private User.Output run(String... words) throws IOException, InterruptedException {
        return user.run(Stream.concat(Stream.of("snippets", "run", "--files", "src"), Stream.of(words))
                .toArray(String[]::new));
    }
}
