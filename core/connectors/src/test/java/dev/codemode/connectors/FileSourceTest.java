package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileSourceTest {
    @TempDir
    Path outside;

    private FileSource source;

    @BeforeEach
    void createFolder() throws Exception {
        Path root = outside.resolve("root");
        for (String file :
                List.of("a.md", "src/b.json", "src/deep/c.md", ".git/d.md", "../secret.md", "../root2/e.md")) {
            Files.createDirectories(root.resolve(file).normalize().getParent());
            Files.writeString(root.resolve(file), "{\"é\": 1}");
        }
        Files.createSymbolicLink(root.resolve("leak.md"), outside.resolve("secret.md"));
        Files.createSymbolicLink(root.resolve("up"), outside);
        Files.createSymbolicLink(root.resolve("src/alias.txt"), root.resolve("a.md"));
        source = new FileSource(root, 100);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            **             | ["a.md","src/alias.txt","src/b.json","src/deep/c.md"]
            **/*.md        | ["a.md","src/deep/c.md"]
            *.md           | ["a.md"]
            ./src/*.{json,x} | ["src/b.json"]
            .git/*         | [".git/d.md"]
            up/*           | []
            """)
    void globsListRelativePaths(String glob, String paths) throws Exception {
        assertThat(value(call("list", "glob", glob))).isEqualTo(paths);
    }

    @Test
    void readingGivesAStringEvenIfItIsJson() throws Exception {
        assertThat(value(call("read", "path", "src/../src/alias.txt"))).isEqualTo("\"{\\\"é\\\": 1}\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"../secret.md", "../absent.md", "../root2/e.md", "leak.md", "up/secret.md", "up/absent.md"})
    void nothingOutsideCanBeReadOrProbed(String path) throws Exception {
        assertThat(call("read", "path", path).text()).isEqualTo(path + " is outside the folder");
    }

    @Test
    void otherMistakesAreNamed() throws Exception {
        assertThat(call("read", "path", outside.resolve("secret.md").toString()).text())
                .endsWith("outside the folder");
        assertThat(call("list", "glob", "../*").text()).endsWith("outside the folder");
        assertThat(call("read", "path", "nope").text()).isEqualTo("No such file: nope");
        assertThat(call("read", "path", "src").text()).isEqualTo("src is not a file");
        Files.writeString(outside.resolve("root/large"), "x".repeat(101));
        assertThatThrownBy(() -> call("read", "path", "large")).hasMessageContaining("too large");
    }

    private ToolResult call(String name, String key, String value) throws InterruptedException {
        Tool tool = source.listing().join().tools().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        return source.call(new ToolCall(tool, Json.object().put(key, value)));
    }

    private static String value(ToolResult result) {
        return Json.write(result.structured().orElseThrow());
    }
}
