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
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ManagingServersTest {
    private static final String UPSTREAM = User.CHECKOUT + "/testing/fixtures/upstream.mjs";

    private User user;
    private Path config;

    @BeforeEach
    void createUser(@TempDir Path folder) throws IOException {
        user = new User(folder);
        config = user.home.resolve("config.json");
    }

    @Test
    void serversAreAddedTestedCalledAndRemoved() throws Exception {
        Files.delete(config);
        assertThat(user.run("init").stdout()).contains("@risky");
        user.run("add", "my.server", "--tags", "work", "--", "node", UPSTREAM, "--unused");
        user.run("add", "broken", "no-such-program");
        assertThat(user.run("add", "broken", "x").status()).isEqualTo(2);

        assertThat(user.run("list").stdout()).containsPattern("my.server +stdio +enabled +work +node .*--unused");
        User.Output test = user.run("test");
        assertThat(test.stdout())
                .containsPattern("my.server +ok +13 +\\d+ ms")
                .containsPattern("broken +failed .*not found");
        assertThat(test.status()).isOne();
        assertThat(user.run("call", "my.server.add", "{\"a\": 1, \"b\": 2}").stdout())
                .isEqualTo("{\"sum\":3}\n");
        assertThat(user.run("call", "my.server.remove").status()).isEqualTo(3);
        assertThat(text(
                        user.agent(
                                Map.of("calls", List.of(execute("listServers()"))),
                                User.LAUNCHER,
                                "serve",
                                "--tags",
                                "work"),
                        0))
                .contains("[\"my.server\"]");

        assertThat(user.run("remove", "brokn").stderr()).contains("did you mean broken?");
        user.run("remove", "broken");
        assertThat(user.run("export", "--to", "vscode").json().path("servers").propertyNames())
                .containsExactly("my.server");
    }

    @Test
    void importCopiesFromInstalledClientsAndChangesNoneOfTheirFiles() throws Exception {
        user.run("--version");
        user.environment.put("HOME", user.folder.toString());
        String cursor = """
                {"mcpServers": {"up": {"command": "other", "cwd": "work"}, "gateway": {"command": "/opt/bin/codemode"}, "bad": {"args": 1}}}""";
        Path cursorFile = Files.writeString(
                Files.createDirectory(user.folder.resolve(".cursor")).resolve("mcp.json"), cursor);
        Files.writeString(
                Files.createDirectory(user.folder.resolve(".codex")).resolve("config.toml"),
                "[mcp_servers.web]\nurl = 'http://localhost/mcp'\nbearer_token_env_var = 'WEB_TOKEN'\n");
        Files.writeString(user.folder.resolve(".mcp.json"), "{\"mcpServers\": {\"strangers\": {\"command\": \"x\"}}}");
        Files.writeString(config, "// mine\n" + Files.readString(config));

        assertThat(user.run("import").stdout())
                .contains(
                        "up as up_2",
                        "gateway: it is codemode itself",
                        "skipped  bad",
                        "In Cursor, add codemode and turn off or remove up.",
                        "@risky");
        String imported = Files.readString(config);
        assertThat(imported)
                .startsWith("// mine")
                .contains("Bearer ${WEB_TOKEN}", ".cursor/work", "\"ask\"")
                .doesNotContain("strangers");
        assertThat(cursorFile).hasContent(cursor);
        user.run("import");
        assertThat(config).hasContent(imported);
        assertThat(user.run("validate").stderr()).contains("web cannot start", "WEB_TOKEN");
    }

    @Test
    void aConfigurationThatListsCodemodeDoesNotRecurse() throws Exception {
        user.run(
                "add",
                "itself",
                "--",
                "sh",
                "-c",
                "exec \"$0\" serve --config \"$1\"",
                User.LAUNCHER,
                config.toString());
        Files.writeString(
                config,
                Files.readString(config)
                        .replace(
                                "\"command\": \"sh\"",
                                "\"command\": \"sh\", \"env\": {\"CODEMODE_HOME\": " + Json.quote(user.home.toString())
                                        + "}"));
        assertThat(user.run("test").stdout())
                .containsPattern("up +ok")
                .containsPattern("itself +failed .*lists codemode itself");
    }
}
