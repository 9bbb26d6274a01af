package dev.codemode.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class CommandLineTest {
    private User user;

    @BeforeEach
    void createUser(@TempDir Path folder) throws IOException {
        user = new User(folder);
    }

    @Test
    void aResultIsKeptForTheNextCommandInAPrivateHome() throws Exception {
        assertThat(user.run("eval", "(arg) => arg.value * 2", "--arg", "{\"value\":21}"))
                .isEqualTo(new User.Output(0, "42\n", ""));
        assertThat(user.run("eval", "$results.at(-1) + 1").stdout()).isEqualTo("43\n");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(user.home)))
                .isEqualTo("rwx------");
    }

    @Test
    void theReadmesFirstCommandRunsOverTheCheckoutWithoutAConfiguration() throws Exception {
        Matcher example = Pattern.compile("```sh\n(bin/codemode eval .*?)```", Pattern.DOTALL)
                .matcher(Files.readString(User.CHECKOUT.resolve("README.md")));
        assertThat(example.find()).isTrue();
        Files.delete(user.home.resolve("config.json"));
        JsonNode lines = user.complete(
                        user.command("bash", "-c", example.group(1)).directory(User.CHECKOUT.toFile()), "")
                .json();
        assertThat(lines.path("cli").intValue()).isPositive();
    }

    @Test
    void stdoutHasOnlyTheUncutResultInUtf8WhateverTheLocale() throws Exception {
        ProcessBuilder eval = user.launcher("eval", "-", "--arg", "\"größe 世界\"");
        eval.environment().put("LC_ALL", "C");
        User.Output output = user.complete(eval, "console.log({a: 1}); (await up.echo({arg})).arg.repeat(5000)");
        assertThat(output).isEqualTo(new User.Output(0, "größe 世界".repeat(5000) + "\n", "{\"a\":1}\n"));
    }

    @Test
    void aMistakeIsNamedAndHasItsExitStatus() throws Exception {
        Files.writeString(user.folder.resolve("broken.json"), "{\"mcpServers\": ");
        String mistakes = """
            1 | SYNTAX_ERROR at line 1   | eval (;
            1 | SCRIPT_ERROR at line 1   | eval -nope
            2 | --arg is not JSON        | eval 1 --arg {a}
            2 | no option --jsno         | eval 1 --jsno
            2 | needs a script           | eval
            2 | no such file: absent.js  | eval -f absent.js
            2 | absent.json: no such     | eval 1 --config absent.json
            2 | broken.json: line 1      | --config broken.json types
            2 | absent: no such folder   | eval 1 --files absent
            2 | no run r_none            | approve r_none
            2 | no server named down     | types down
            2 | frobnicate               | frobnicate
            """;
        for (String mistake : mistakes.lines().toList()) {
            String[] columns = mistake.split(" +\\| ", -1);
            User.Output output = user.run(columns[2].split(" ", -1));
            assertThat(output.stderr())
                    .as(mistake)
                    .contains(columns[1])
                    .doesNotContain("Exception", "\tat ", user.folder + "/absent");
            assertThat(output.status()).as(mistake).isEqualTo(Integer.parseInt(columns[0]));
            assertThat(output.stdout()).as(mistake).isEmpty();
        }
    }

    @Test
    void anImageIsSavedAndItsPathPrinted() throws Exception {
        Path file = Path.of(user.run("eval", "up.picture()").json().path("path").stringValue());
        assertThat(Files.readAllBytes(file)).startsWith(0x89, 'P', 'N', 'G');
    }

    @Test
    void tenMegabytesWorkFiftyAreRefusedAndLongIdsKeepTheirDigits() throws Exception {
        JsonNode result =
                user.run("eval", """
                [(await up.big({chars: 1e7})).length, await up.big({chars: 5e7}).catch(e => e.code + e.message), await up.wire(arg)]
                """, "--arg", "{\"id\": 1234567890123456789}").json();
        assertThat(result.path(0).intValue()).isEqualTo(10_000_000);
        assertThat(result.path(1).stringValue()).contains("LIMIT_EXCEEDED", "limits.toolResultBytes");
        assertThat(result.path(2).stringValue()).contains("{\"id\":1234567890123456789}");
    }

    @Test
    void aPausedRunIsApprovedAndResumedByLaterCommands() throws Exception {
        user.configure("{\"policy\": [{\"match\": \"@destructive\", \"action\": \"ask\"}]}");
        User.Output paused = user.run("eval", "--json", "await up.write({n: 1}); up.remove({n: 2})");
        String run = paused.json().path("run").stringValue();
        assertThat(paused.status()).isEqualTo(3);
        assertThat(user.run("approve", run).stdout()).isEqualTo("approved up.remove({\"n\":2})\n");
        assertThat(user.run("eval", "--resume", run).stdout()).isEqualTo("removed\n");
        assertThat(user.upstreamLog()).hasSize(2);
        assertThat(user.run("runs", "show", run).stdout())
                .containsSubsequence("paused", "done", "up.write({\"n\":1})", "pending", "up.remove");
    }

    @Test
    void aSecretThatAServerLeaksReachesNeitherTheReplyNorTheHome() throws Exception {
        assertThat(user.run("eval", "await up.process(); up.crash()").stderr()).contains("out of luck with [redacted]");
        try (Stream<Path> files = Files.walk(user.home)) {
            for (Path file : files.filter(Files::isRegularFile)
                    .filter(path -> !path.endsWith("config.json"))
                    .toList()) {
                assertThat(new String(Files.readAllBytes(file), UTF_8).contains(User.TOKEN))
                        .as(file.toString())
                        .isFalse();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"on", "off"})
    void aSignalCancelsTheRunAndItsCallsAndLeavesNoProcess(String daemon) throws Exception {
        user.environment.putAll(Map.of("CODEMODE_DAEMON", daemon, "CODEMODE_DAEMON_IDLE", "1"));
        Process eval = user.launcher("eval", "up.sleep({ms: 600000})").start();
        user.awaitUpstream("sleep");
        List<ProcessHandle> children =
                Daemons.withDescendants(Daemons.of(user.home).orElse(eval.toHandle()));
        // SIGTERM takes the same path as Ctrl-C, which a test run in the background would have been told to ignore.
        eval.toHandle().destroy();
        assertThat(eval.waitFor()).isEqualTo(143);
        user.awaitUpstream("cancelled");
        User.awaitEnd(children);
        assertThat(new String(eval.getErrorStream().readAllBytes(), UTF_8)).startsWith("CANCELLED");
        assertThat(user.run("runs", "list").stdout()).contains("CANCELLED");
    }

    @Test
    void commandsCanShareANewHome() throws Exception {
        user.environment.put("CODEMODE_DAEMON", "off");
        List<Process> evals = new ArrayList<>();
        for (int n = 0; n < 3; n++) {
            evals.add(user.launcher("eval", "--json", String.valueOf(n)).start());
        }
        List<Integer> indexes = new ArrayList<>();
        for (Process eval : evals) {
            indexes.add(Json.parse(new String(eval.getInputStream().readAllBytes(), UTF_8))
                    .path("index")
                    .intValue());
        }
        assertThat(indexes).containsExactlyInAnyOrder(0, 1, 2);
    }
}
