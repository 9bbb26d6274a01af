package dev.codemode.connectors.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Fuzzer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ConfigEditingFuzzTest {
    private static final JsonNode ENTRY = Json.parse("{\"command\": \"x\", \"args\": [\"a\"]}");
    private static final JsonNode RULE = Json.parse("{\"match\": \"new.*\", \"action\": \"deny\"}");

    @Test
    void aFileIsRefusedClearlyOrEachEditChangesOnlyWhatItIsAbout(@TempDir Path folder) throws InterruptedException {
        Path file = folder.resolve("config.json");
        new Fuzzer(
                        List.of(
                                "{\n  // mine\n  \"mcpServers\": {\"a\": {\"command\": \"a\"}, /* two */ \"b\": {\"url\": \"u\", \"timeout\": 1e3},},\n  \"codemode\": {\"policy\": [{\"match\": \"*\"}]}\n}\n",
                                "{\"mcpServers\":{\"b\":{\"command\":[\"c\",1],\"env\":{\"K\":\"$V\"}}\r\n,\"a\":{}} // end\r\n}"),
                        "//",
                        "/*",
                        "*/",
                        "// ,\n",
                        "// ,\r",
                        "/* } */",
                        "\"k\":1,",
                        "\"policy\":",
                        "\"mcp\":{},",
                        "\"oauth\":{},",
                        "\"tools\":")
                .run(1000, text -> {
                    Files.write(file, text.getBytes(UTF_8));
                    ConfigDraft draft;
                    try {
                        draft = ConfigDraft.of(file);
                    } catch (ConfigException e) {
                        assertThat(e.getMessage()).startsWith(file.toString()).hasSizeLessThan(2000);
                        return;
                    }
                    Map<String, JsonNode> expected = new HashMap<>(draft.servers());
                    if (draft.removeServer("a")) {
                        expected.remove("a");
                    }
                    draft.putServer("new", ENTRY);
                    expected.put("new", ENTRY);
                    draft.addRestriction(RULE);

                    assertThat(draft.servers()).isEqualTo(expected);
                    assertThat(draft.hasRule("new.*")).isTrue();
                });
    }

    @Test
    void aCommentEndsAtALoneCarriageReturn(@TempDir Path folder) throws IOException {
        ConfigDraft draft = ConfigDraft.of(
                Files.writeString(folder.resolve("config.json"), "{\"mcpServers\":{\"b\":{}// ,\r,\"a\":{}}}"));

        assertThat(draft.removeServer("a")).isTrue();
        assertThat(draft.servers()).containsOnlyKeys("b");
    }

    @Test
    void aTomlFileGivesServersOrAClearError() throws InterruptedException {
        Path file = Path.of("config.toml");
        new Fuzzer(
                        List.of(
                                "[mcp_servers.a]\ncommand = \"x\"\nenv_vars = [\"A\", {name = \"B\"}]\n[mcp_servers.a.tools.t]\napproval_mode = 'prompt'\n[mcp_servers.\"b.c\".oauth]\nclient_id = 1\n"),
                        "=",
                        ".",
                        "#",
                        "[[",
                        "\"\"\"")
                .run(1000, text -> {
                    try {
                        Section config = ConfigFile.parse(file, text);
                        assertThat(ServerEntries.in(config).values())
                                .allMatch(entry -> entry.node().isObject() || !entry.isPresent());
                        var _ = config.finish(file.toString());
                    } catch (ConfigException e) {
                        assertThat(e.getMessage()).startsWith(file.toString());
                    }
                });
    }
}
