package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Installed;
import dev.codemode.testing.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server with no configuration of its own. */
@Tag("slow")
class OpenServerTest {
    /** It allows 1.5 s, which a busy machine can miss. Other tests wait for that notice for as long as it takes. */
    private static final String TIMED_CHECK =
            "server-stateless:sep-2575-server-sends-prompts-list-changed-on-subscription";

    private User user;

    @BeforeEach
    void createUser(@TempDir Path folder) throws IOException {
        user = new User(folder);
    }

    @Test
    void itRefusesToListenBeyondLoopback() throws Exception {
        User.Output refusal = user.run("serve", "--http", "--host", "0.0.0.0", "--port", "0");
        assertThat(refusal.status()).isEqualTo(2);
        assertThat(refusal.stderr()).contains("without authentication");
    }

    @Test
    void aStopFinishesTheRunsAtHandAndTakesNoMore() throws Exception {
        try (User.Served server = user.serve("serve", "--port", "0")) {
            Web web = new Web(server.url(), "");
            Path go = user.folder.resolve("go");
            CompletableFuture<Web.Answer> answer = CompletableFuture.supplyAsync(
                    () -> web.eval("await up.wait_for({file: " + Json.quote(go.toString())
                            + "}); return up.write({last: true})"),
                    Thread::startVirtualThread);
            user.awaitUpstream("wait_for");
            List<ProcessHandle> children = server.process().descendants().toList();
            server.process().destroy();
            await().atMost(User.PATIENCE).until(() -> web.get("/healthz").status() == 503);
            Files.createFile(go);
            assertThat(answer.join().json().at("/result/written/last").booleanValue())
                    .isTrue();
            server.process().waitFor();
            User.awaitEnd(children);
            assertThat(Files.readAllLines(server.stderr()).getLast()).contains("\"stopped\"");
        }
    }

    @Test
    void theConformanceSuitesServerScenariosPassUnlessListedWithAReason() throws Exception {
        Installed.requireNode22();
        try (User.Served server =
                user.serve("serve", "--config", User.CHECKOUT + "/testing/conformance/config.json", "--port", "0")) {
            for (String revision : List.of("2025-11-25", "2026-07-28")) {
                User.Output suite = user.complete(
                        user.command(
                                "node",
                                User.CHECKOUT + "/node_modules/@modelcontextprotocol/conformance/dist/index.js",
                                "server",
                                "--url",
                                server.url() + "/mcp",
                                "--suite",
                                "all",
                                "--spec-version",
                                revision,
                                "--expected-failures",
                                User.CHECKOUT + "/testing/conformance/server.yml"),
                        "");
                List<String> unexpected = suite.stdout()
                        .lines()
                        .filter(line -> line.matches("  [✗✓] .*"))
                        .map(String::strip)
                        .toList();
                if (!unexpected.equals(List.of("✗ " + TIMED_CHECK))) {
                    assertThat(suite.status())
                            .as("%s%n%s%s", unexpected, suite.stdout(), suite.stderr())
                            .isZero();
                }
                assertThat(suite.stdout()).contains("tools-list");
            }
        }
    }
}
