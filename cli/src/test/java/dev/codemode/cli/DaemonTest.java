package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.testing.Installed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** What clients of one daemon share, and what they do not. */
@Tag("slow")
class DaemonTest {
    private static final Path UPSTREAM = User.CHECKOUT.resolve("testing/fixtures/upstream.mjs");
    private static final String PID = "(await up.process()).pid";

    private User user;

    @BeforeEach
    void createUser(@TempDir Path folder) throws IOException {
        user = new User(folder.toRealPath());
    }

    @Test
    void eachCommandHasItsOwnDirectoryVariablesAndTimeZone() throws Exception {
        user.addServer("up", UPSTREAM, Map.of("API_TOKEN", "${TOKEN:-none}", "NAME", "${NAME:-nobody}"));
        String code =
                "const p = await up.process(); [p.cwd, p.env.NAME, p.env.https_proxy, p.env.API_TOKEN, new Date(0).getHours()]";
        Path other = Files.createDirectory(user.folder.resolve("other"));
        Files.writeString(other.resolve("script.js"), code);
        Files.writeString(other.resolve("own.json"), "{\"codemode\": {\"limits\": {\"codeChars\": 3}}}");

        ProcessBuilder first = user.launcher("eval", code);
        first.environment()
                .putAll(Map.of(
                        "NAME",
                        "first",
                        "TOKEN",
                        "secret-of-the-first",
                        "https_proxy",
                        "http://127.0.0.1:9",
                        "TZ",
                        "Asia/Tokyo"));
        ProcessBuilder second = user.launcher("eval", "-f", "script.js").directory(other.toFile());
        second.environment().remove("https_proxy");
        second.environment().put("TZ", "Europe/Helsinki");

        assertThat(user.complete(first, "").stdout())
                .isEqualTo("[\"%s\",\"first\",\"http://127.0.0.1:9\",\"[redacted]\",9]\n", user.folder);
        ProcessHandle daemon = user.daemon();
        assertThat(user.complete(second, "").stdout()).isEqualTo("[\"%s\",\"nobody\",null,\"none\",2]\n", other);
        assertThat(user.complete(
                                user.launcher("eval", "--files", ".", "files.list()")
                                        .directory(other.toFile()),
                                "")
                        .stdout())
                .isEqualTo("[\"own.json\",\"script.js\"]\n");
        assertThat(user.complete(
                                user.launcher("--config", "own.json", "eval", "1234")
                                        .directory(other.toFile()),
                                "")
                        .stderr())
                .contains("limits.codeChars is 3");
        user.complete(user.launcher("types", "-o", "tools.d.ts").directory(other.toFile()), "");
        assertThat(other.resolve("tools.d.ts")).content().contains("function add(");
        assertThat(user.complete(
                                user.command(
                                        "bash", "-c", "\"$0\" eval 1; cat; \"$0\" eval -f <(echo 2)", User.LAUNCHER),
                                "unread\n")
                        .stdout())
                .isEqualTo("1\nunread\n2\n");
        assertThat(user.daemon()).isEqualTo(daemon);
    }

    @Test
    void aSessionKeepsItsServersUntilTheirEntryOrTheirCodeChanges() throws Exception {
        Path script = Files.copy(UPSTREAM, user.folder.resolve("server.mjs"));
        user.addServer("up", script, Map.of("MODE", "${MODE:-usual}"));
        long first = pidIn("a");
        user.environment.put("MODE", "of another shell");
        assertThat(pidIn("a")).isNotEqualTo(first);
        user.environment.remove("MODE");
        assertThat(user.run("call", "up.process", "--session", "a")
                        .json()
                        .path("pid")
                        .longValue())
                .isEqualTo(first);
        assertThat(pidIn("b")).isNotEqualTo(first);

        List<ProcessHandle> replaced = List.of(ProcessHandle.of(first).orElseThrow());
        user.addServer("up", script, Map.of("MODE", "other"));
        long second = pidIn("a");
        User.awaitEnd(replaced);
        replaced = List.of(ProcessHandle.of(second).orElseThrow());
        Files.writeString(script, "\n// edited", StandardOpenOption.APPEND);
        assertThat(pidIn("a")).isNotIn(first, second);
        User.awaitEnd(replaced);
    }

    @Test
    void aWindowsServersEndWithItUnlessTheyAreShared() throws Exception {
        Files.writeString(user.home.resolve("config.json"), """
        {"mcpServers": {"up": {"command": "node", "args": [%s]},
                        "common": {"command": "node", "args": [%<s], "shared": true, "env": {"TEAM": "${TEAM:-none}"}}}}
        """.formatted(Json.quote(UPSTREAM.toString())));
        String code = "[(await up.process()).pid, (await common.process()).pid]";
        try (Window staying = new Window(user.launcher("serve"));
                Window leaving = new Window(user.launcher("serve").directory(user.home.toFile()))) {
            JsonNode own = staying.result(code);
            JsonNode others = leaving.result(code);
            assertThat(others.path(0)).isNotEqualTo(own.path(0));
            assertThat(others.path(1))
                    .isEqualTo(own.path(1))
                    .isEqualTo(user.run("eval", code).json().path(1));

            JsonNode status = user.run("daemon", "status", "--json").json().path(0);
            assertThat(status.path("clients").findValuesAsString("command")).containsExactly("serve", "serve");
            assertThat(status.path("servers").findValuesAsString("name"))
                    .containsExactlyInAnyOrder("up", "up", "up", "common");
            assertThat(status.path("memoryMb").intValue())
                    .isGreaterThan(status.path("ownMemoryMb").intValue());

            List<ProcessHandle> server =
                    List.of(ProcessHandle.of(others.path(0).longValue()).orElseThrow());
            leaving.process.toHandle().destroyForcibly();
            User.awaitEnd(server);
            assertThat(staying.result(code)).isEqualTo(own);
            user.environment.put("TEAM", "another");
            assertThat(user.run("eval", code).json().path(1)).isNotEqualTo(own.path(1));
        }
    }

    @Test
    void anApprovalIsAskedAtTheClientsTerminal() throws Exception {
        user.configure("{\"policy\": [{\"match\": \"up.remove\", \"action\": \"ask\"}]}");
        Path script = Installed.program("script", List.of("script"), Stream.of());
        User.Output output = user.complete(
                user.command(
                        script.toString(),
                        "-qec",
                        CommandHints.quoted(User.LAUNCHER) + " eval 'up.remove({id: 7})'",
                        "/dev/null"),
                "y\n");
        assertThat(output.stdout()).containsSubsequence("up.remove", "Allow it?", "removed");
        assertThat(Daemons.of(user.home)).isPresent();
    }

    private long pidIn(String session) throws Exception {
        return user.run("eval", "--session", session, PID).json().longValue();
    }
}
