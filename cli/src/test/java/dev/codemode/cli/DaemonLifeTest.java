package dev.codemode.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.client.DaemonFolder;
import dev.codemode.testing.Patience;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** How a daemon starts, ends and is replaced, and what becomes of its clients then. */
@Tag("slow")
class DaemonLifeTest {
    private User user;
    private Path go;

    @BeforeEach
    void createUser(@TempDir Path folder) throws IOException {
        user = new User(folder);
        go = folder.resolve("go");
    }

    @Test
    void tenClientsMakeOneDaemonThatOnlyItsOwnerCanReach() throws Exception {
        user.environment.put(
                "CODEMODE_HOME",
                user.folder
                        .resolve("a home whose path is too long for a socket".repeat(3))
                        .toString());
        Path home = Path.of(user.environment.get("CODEMODE_HOME"));
        Daemons.watch(home);
        List<Process> evals = new ArrayList<>();
        for (int n = 0; n < 10; n++) {
            evals.add(user.launcher("eval", "--config", "home/config.json", "(await up.process()).pid")
                    .start());
        }
        Set<String> servers = new HashSet<>();
        for (Process eval : evals) {
            servers.add(new String(eval.getInputStream().readAllBytes(), UTF_8));
        }
        assertThat(servers).singleElement().asString().matches("\\d+\n");
        Path socket = new DaemonFolder(home).sockets().getFirst().toRealPath();
        assertThat(List.of(socket, socket.getParent(), home.resolve("daemon")))
                .map(path -> PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                .containsExactly("rw-------", "rwx------", "rwx------");
        assertThat(user.run("daemon", "stop").stdout()).hasLineCount(1);
        assertThat(socket.getParent()).doesNotExist();
    }

    @Test
    void anIdleDaemonGivesUpItsWorkersAndThenEnds() throws Exception {
        user.environment.put("CODEMODE_DAEMON_IDLE", "2");
        List<ProcessHandle> all;
        try (Window window = new Window(user.launcher("serve"))) {
            assertThat(window.result("1").intValue()).isOne();
            all = Daemons.withDescendants(user.daemon());
            User.awaitEnd(user.daemon()
                    .children()
                    .filter(child -> child.info().command().orElse("").endsWith("java"))
                    .toList());
            assertThat(window.result("$results[0] + 1").intValue()).isEqualTo(2);
        }
        User.awaitEnd(all);
        assertThat(new DaemonFolder(user.home).sockets()).isEmpty();
    }

    @Test
    void aChangedBuildGetsANewDaemonAndTheOldOneFinishesItsWork() throws Exception {
        ProcessHandle old;
        String run;
        try (Window window = new Window(user.launcher("serve"))) {
            old = user.daemon();
            run = window.execute(Map.of("code", writesAroundAWait(1), "wait_ms", 0))
                    .path("run")
                    .stringValue();
        }
        user.environment.put("CODEMODE_JAVA_OPTS", "-Danother=build");
        try (Window window = new Window(user.launcher("serve"))) {
            assertThat(user.daemon()).isNotEqualTo(old);
            assertThat(window.execute(Map.of("resume", run, "wait_ms", 0)).has("running"))
                    .isTrue();
            List<ProcessHandle> finishing = Daemons.withDescendants(old);
            Files.createFile(go);
            JsonNode reply = window.execute(Map.of("resume", run, "wait_ms", 60_000));
            assertThat(List.of(
                            reply.path("run").stringValue(),
                            reply.path("result").stringValue()))
                    .containsExactly(run, "done");
            User.awaitEnd(finishing);
        }
    }

    @Test
    void whenItIsKilledWindowsStayAndNoWriteIsRepeated() throws Exception {
        try (Window plain = new Window(user.launcher("serve"));
                Window waiting = new Window(user.launcher("serve"));
                Window away = new Window(user.launcher("serve"))) {
            assertThat(plain.result("'kept'").stringValue()).isEqualTo("kept");
            plain.start(Map.of("code", writesAroundAWait(1)));
            waiting.start(Map.of("code", writesAroundAWait(2), "wait_ms", 60_000));
            String background = away.execute(Map.of("code", writesAroundAWait(3), "wait_ms", 0))
                    .path("run")
                    .stringValue();
            Process eval = user.launcher("eval", writesAroundAWait(4)).start();
            Patience.await()
                    .until(() -> user.upstreamLog().stream()
                                    .filter(line -> line.contains("wait_for"))
                                    .count()
                            == 4);

            List<ProcessHandle> killed = Daemons.withDescendants(user.daemon());
            killed.getFirst().destroyForcibly();
            User.awaitEnd(killed);
            JsonNode interrupted = plain.reply();
            assertThat(interrupted.at("/error/code").stringValue()).isEqualTo("INTERRUPTED");
            assertThat(interrupted.path("calls"))
                    .hasToString("[{\"tool\":\"up.write\",\"args\":{\"n\":1},\"state\":\"done\"}]");
            assertThat(eval.waitFor()).isOne();
            String advice =
                    new String(eval.getErrorStream().readAllBytes(), UTF_8).replaceFirst("\nIf the journal.*\n", "");
            assertThat(advice).matches("(?s)INTERRUPTED.*codemode eval --resume r_\\w+");

            Files.createFile(go);
            // This one goes on although nobody asks after it.
            user.awaitUpstream("{\"n\":-3}");
            assertThat(List.of(
                            plain.execute(
                                    Map.of("resume", interrupted.path("run").stringValue())),
                            waiting.reply(),
                            plain.execute(Map.of("resume", background, "wait_ms", 60_000)),
                            user.run("eval", "--json", "--resume", advice.substring(advice.lastIndexOf(' ') + 1))
                                    .json()))
                    .map(reply -> reply.path("result").asString(reply.toString()))
                    .containsOnly("done");
            assertThat(user.upstreamLog())
                    .filteredOn(line -> line.contains("write"))
                    .hasSize(8)
                    .doesNotHaveDuplicates();

            Files.delete(go);
            waiting.start(Map.of("code", writesAroundAWait(5), "wait_ms", 60_000));
            Patience.await().until(() -> user.upstreamLog().getLast().contains("wait_for"));
            assertThat(user.run("daemon", "stop").status()).isZero();
            Files.createFile(go);
            assertThat(waiting.reply().path("result").stringValue()).isEqualTo("done");
            assertThat(user.run("daemon", "stop").status()).isZero();
            assertThat(user.run("daemon", "status").stderr()).isEqualTo("No daemon is running.\n");
            assertThat(plain.result("$results[0]").stringValue()).isEqualTo("kept");
        }
    }

    @Test
    void withoutADaemonACommandHasAGatewayOfItsOwn() throws Exception {
        Files.writeString(user.home.resolve("daemon"), "a file in the folder's place");
        assertThat(user.complete(user.launcher("eval", "-"), "(await up.add({a: 40, b: 2})).sum"))
                .isEqualTo(new User.Output(0, "42\n", ""));
        List<ProcessHandle> all;
        try (Window window = new Window(user.launcher("serve"))) {
            assertThat(window.result("(await up.add({a: 1, b: 2})).sum").intValue())
                    .isEqualTo(3);
            all = Daemons.withDescendants(window.process.toHandle());
        }
        User.awaitEnd(all);
    }

    /** {@code bin/soak windows} runs it for longer. */
    @Test
    @Tag("extended")
    void aShortSoakLeavesNoProcessAndNoWrongAnswer() throws Exception {
        JsonNode counts = user.complete(user.command("node", User.CHECKOUT + "/testing/scripts/windows.mjs", "8"), "")
                .json();
        assertThat(counts.path("answers").intValue()).isPositive();
        assertThat(counts.path("killedDaemons").intValue()).isPositive();
    }

    private String writesAroundAWait(int n) {
        return "await up.write({n: %d}); await up.wait_for({file: %s}); await up.write({n: -%1$d}); return 'done'"
                .formatted(n, Json.quote(go.toString()));
    }
}
