package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Installed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The steps are in testing/fixtures/console, and leave their screenshots in target/screenshots. */
@Tag("slow")
class ConsoleTest {
    @TempDir
    private Path folder;

    @Test
    void aPersonFindsUnderstandsDecidesAndTriesOnALaptop() throws Exception {
        User owner = new User(folder);
        Path notes = Files.createDirectory(folder.resolve("notes"));
        Files.writeString(notes.resolve("plan.md"), "# Plan\n- [x] Test\n- [ ] Release\n- [ ] Celebrate\n");
        Files.writeString(notes.resolve("ideas.md"), "- [ ] Sleep\n- [ ] Walk\n");
        owner.addServer("gone", folder.resolve("missing.mjs"), Map.of());
        owner.addServer("disk", """
                {"command": "node", "undo": "filesystem", "args": [%s, %s]}
                """.formatted(
                Json.quote(User.CHECKOUT + "/node_modules/@modelcontextprotocol/server-filesystem/dist/index.js"),
                Json.quote(notes.toString())));
        owner.configure("""
                {"policy": [{"match": "up.remove", "action": "ask"}, {"match": "disk.write_file", "action": "ask"}]}
                """);

        walk(owner, "laptop.mjs", User.LAUNCHER);

        assertThat(owner.upstreamLog())
                .filteredOn(call -> call.contains("\"write\""))
                .hasSize(1);
        assertThat(owner.upstreamLog()).noneMatch(call -> call.contains("\"remove\""));
    }

    @Test
    void twoAdminsShareATeamServer() throws Exception {
        User operator = new User(folder);
        operator.configure("""
                {"auth": {"tokens": [{"name": "ada", "token": "token-of-ada"},
                   {"name": "root", "token": "token-of-root", "role": "admin"},
                   {"name": "ops", "token": "token-of-ops", "role": "admin"}]},
                 "policy": [{"match": "up.remove", "action": "ask"}],
                 "triggers": {"daily": {"snippet": "greet", "everyMs": 86400000},
                   "nightly": {"snippet": "greet", "user": "ada", "cron": "0 3 29 2 *", "arg": {"who": "night"}}}}
                """);
        try (User.Served server = operator.serve("serve", "--port", "0")) {
            walk(operator, "team.mjs", server.url());
        }
        assertThat(operator.upstreamLog())
                .filteredOn(call -> call.contains("\"remove\""))
                .hasSize(1);
    }

    private static void walk(User user, String script, String gateway) throws Exception {
        User.Output browser = user.complete(
                user.command(
                        "node",
                        User.CHECKOUT + "/testing/fixtures/console/" + script,
                        gateway,
                        Installed.chromium().toString(),
                        Path.of("target/screenshots").toAbsolutePath().toString()),
                "");
        assertThat(browser.status()).as(browser.stderr()).isZero();
    }
}
