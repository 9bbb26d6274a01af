package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands about tools, sent to a team server, and the commands that their errors suggest. */
@Tag("slow")
class RemoteCommandsTest {
    private static User user;

    @AutoClose
    private static User.Served server;

    @BeforeAll
    static void serve(@TempDir Path folder) throws IOException {
        user = new User(folder);
        user.configure("""
                {"auth": {"tokens": [{"name": "ada", "token": "token-of-ada", "person": true}]}, "policy": [{"match": "up.remove", "action": "ask"}]}
                """);
        server = user.serve("serve", "--port", "0");
        Files.copy(user.home.resolve("config.json"), folder.resolve("my config.json"));
        user.environment.putAll(Map.of(
                "CODEMODE_TOKEN",
                "token-of-ada",
                "CODEMODE_HOME",
                folder.resolve("other").toString(),
                "PATH",
                User.CHECKOUT.resolve("bin") + File.pathSeparator + System.getenv("PATH")));
    }

    @Test
    void toolsAreFoundDeclaredAndCalledOnTheServer() throws Exception {
        assertThat(remote("search", "add numbers").stdout()).contains("up.add");
        assertThat(remote("types", "up").stdout()).contains("declare namespace up");
        assertThat(remote("tools", "--format", "openai").stdout()).contains("\"up_add\"");
        assertThat(remote("call", "up.add", "{\"a\": 1, \"b\": 2}").stdout()).isEqualTo("{\"sum\":3}\n");
        assertThat(remote("types", "down"))
                .matches(output -> output.status() == 2 && output.stderr().contains("no server named down"));
    }

    @Test
    void theCommandsThatAPauseSuggestsWorkAsTheyStand() throws Exception {
        for (String place : List.of("--remote=" + server.url(), "--config=my config.json")) {
            String advice = user.run("call", "up.remove", place)
                    .stderr()
                    .lines()
                    .toList()
                    .getLast();

            assertThat(advice).startsWith("To allow it: ").doesNotContain("token-of-ada");
            assertThat(user.complete(user.command("sh", "-c", advice.substring("To allow it: ".length())), "")
                            .stdout())
                    .endsWith("removed\n");
        }
    }

    @Test
    void endingTheCommandStopsItsRunAndSaysWhatWasWritten() throws Exception {
        Path stderr = user.folder.resolve("stderr");
        Process command = user.launcher(
                        "eval",
                        "--remote",
                        server.url(),
                        "await up.write({n: 1}); await up.sleep({ms: 25000}); await up.write({n: 2})")
                .redirectError(stderr.toFile())
                .start();
        user.awaitUpstream("sleep");

        // A process in the background may be deaf to SIGINT, and SIGTERM takes the same path.
        command.toHandle().destroy();
        command.waitFor();

        assertThat(Files.readString(stderr))
                .contains("CANCELLED", "done: up.write({\"n\":1})", "--remote " + server.url());
        user.awaitUpstream("cancelled");
        assertThat(user.upstreamLog()).noneMatch(line -> line.contains("\"n\":2"));
    }

    private static User.Output remote(String... arguments) throws IOException, InterruptedException {
        return user.run(Stream.concat(Stream.of(arguments), Stream.of("--remote", server.url()))
                .toArray(String[]::new));
    }
}
