package dev.codemode.connectors.config;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class ConfigEditingTest {
    private static final JsonNode ENTRY = json("{'command': 'x', 'args': ['a', 'b']}");

    @TempDir
    Path folder;

    @Test
    void anEditLeavesAllElseAsItWas() throws IOException {
        String before = """
                // mine
                {
                    "servers": {
                        "a": {"command": "a", "timeout": 1.0e3} // the first, }
                    },
                    "theme": "dark"
                }
                """;
        String after = edit(before, draft -> draft.putServer("b/~", ENTRY));
        assertThat(after).isEqualTo(before.replace("} // the first, }", """
                }, // the first, }
                        "b/~": {
                          "command": "x",
                          "args": ["a", "b"]
                        }"""));
        assertThat(edit(after, draft -> draft.removeServer("b/~"))).isEqualTo(before);
    }

    @Test
    void inAnyLayoutAnEditChangesOnlyWhatItIsAbout() throws IOException {
        Random random = new Random(1);
        List<String> fillers = List.of("", " ", "\n", "\r\n\t", " /* , } */ ", " // \"a\", ]\n");
        for (int round = 0; round < 200; round++) {
            String members = IntStream.range(0, random.nextInt(4))
                    .mapToObj("_'s%d'_:_{_'command'_:_'}'_}_"::formatted)
                    .collect(joining(","));
            String layout = "_{_'n'_:_1_,_'mcpServers'_:_{" + members
                    + (!members.isEmpty() && random.nextBoolean() ? "," : "") + "_}_}_";
            String text = Pattern.compile("_")
                    .matcher(layout.replace('\'', '"'))
                    .replaceAll(_ -> fillers.get(random.nextInt(fillers.size())));
            ObjectNode expected = parse(text);
            String put = "s" + random.nextInt(5);
            String removed = "s" + random.nextInt(5);
            expected.withObjectProperty("mcpServers").set(put, ENTRY).remove(removed);
            expected.set(
                    "codemode",
                    json("{'policy': [{'match': 'a', 'action': 'ask'}, {'match': 'b', 'action': 'deny'}]}"));

            assertThat(parse(edit(text, draft -> {
                        draft.putServer(put, ENTRY);
                        draft.removeServer(removed);
                        Stream.of("a", "b", "a")
                                .forEach(match -> draft.addRule(match, match.equals("a") ? "ask" : "deny"));
                    })))
                    .as(text)
                    .isEqualTo(expected);
        }
    }

    @Test
    void editsAtTheSameTimeAllLandThroughALink() throws Exception {
        Path real = Files.writeString(folder.resolve("real.json"), "");
        Path link = Files.createSymbolicLink(folder.resolve("link.json"), real);
        List<Future<Boolean>> edits = IntStream.range(0, 10)
                .mapToObj(n -> Detached.start(() -> change(link, draft -> draft.putServer("s" + n, ENTRY))))
                .toList();
        for (Future<Boolean> edit : edits) {
            edit.get();
        }
        assertThat(link).isSymbolicLink();
        assertThat(ConfigDraft.of(real).servers()).hasSize(10);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {".cursor/mcp.json", "x/.mcp.json", "x/.claude.json", "x/config.toml", ".mcpman/settings.json"})
    void anotherClientsFileIsNeverChanged(String name) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        Path link = Files.createSymbolicLink(folder.resolve("config.json"), Files.writeString(file, ""));
        for (Path path : List.of(file, link)) {
            assertThatThrownBy(() -> change(path, draft -> draft.putServer("a", ENTRY)))
                    .hasMessageContaining("codemode import");
        }
        assertThat(file).isEmptyFile();
    }

    private String edit(String text, Consumer<ConfigDraft> changes) throws IOException {
        Path file = Files.writeString(folder.resolve("config.json"), text);
        change(file, changes);
        return Files.readString(file);
    }

    private boolean change(Path file, Consumer<ConfigDraft> changes) throws IOException {
        return ConfigDraft.edit(
                file,
                folder.resolve("lock"),
                draft -> {
                    changes.accept(draft);
                    return true;
                },
                _ -> {});
    }

    private static ObjectNode parse(String text) {
        return ConfigFile.parse(Path.of("config.json"), text).node().asObject();
    }

    private static JsonNode json(String singleQuoted) {
        return Json.parse(singleQuoted.replace('\'', '"'));
    }
}
