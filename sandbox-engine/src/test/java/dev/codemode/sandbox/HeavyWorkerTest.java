package dev.codemode.sandbox;

import static dev.codemode.sandbox.Scripts.failure;
import static dev.codemode.sandbox.Scripts.result;
import static dev.codemode.sandbox.Scripts.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class HeavyWorkerTest {
    private static final String COMPUTES_UNTIL_MOVED = """
            console.log('once')
            const stamp = await up.write({id: crypto.randomUUID(), at: Date.now()})
            await Promise.all([
              up.echo({n: 1}).then(() => up.slow({n: 2})),
              up.echo({n: 3}).then(() => { while (typeof up_restarted === 'undefined') for (let i = 0; i < 1e5; i++); }),
            ])
            return (await up.write(stamp)).id === stamp.id
            """;

    @TempDir
    Path directory;

    @Test
    void takesOverARunThatKeepsComputingAndThenHoldsTheSameLimits() {
        FakeHost host = new FakeHost();
        try (Sandbox sandbox = new Sandbox(Limits.DEFAULTS.with(Limit.MEMORY_MB, 96), directory, false)) {
            assertThat(result(sandbox.run(script("await up.echo({n: 1})"), new FakeHost())))
                    .isEqualTo("{\"n\":1}");
            assertThat(gears()).containsExactly("LIGHT");

            Outcome moved = sandbox.run(script(COMPUTES_UNTIL_MOVED, "", 200_000, List.of()), host);

            assertThat(result(moved)).isEqualTo("true");
            assertThat(moved.logs()).containsExactly("once");
            assertThat(host.calls).extracting(Call::tool).containsExactly("write", "echo", "echo", "slow", "write");
            assertThat(host.calls.getLast().argumentsJson())
                    .isEqualTo(host.calls.getFirst().argumentsJson());
            assertThat(host.events).hasSize(5);
            await().atMost(Duration.ofMinutes(1)).until(() -> gears().equals(List.of("HEAVY")));

            Failure endless = failure(sandbox.run(script("\nfor (;;) {}", "", 1000, List.of()), new FakeHost()));
            assertThat(endless.code()).isEqualTo(ErrorCode.TIMEOUT);
            Failure growing = failure(sandbox.run(
                    script("const all = []; for (;;) all.push(new Float64Array(1e5).fill(1))"), new FakeHost()));
            assertThat(growing.code()).isEqualTo(ErrorCode.MEMORY_LIMIT);
            assertThat(result(sandbox.run(script("1"), new FakeHost()))).isEqualTo("1");
        }
    }

    @Test
    void endsTheLightWorkerAfterALongRunButKeepsASpareOnceAWorkerWasLost() {
        try (Sandbox sandbox = new Sandbox(Limits.DEFAULTS, directory, true)) {
            Outcome moved = sandbox.run(script(COMPUTES_UNTIL_MOVED, "", 200_000, List.of()), new FakeHost());

            assertThat(result(moved)).isEqualTo("true");
            await().atMost(Duration.ofMinutes(1)).until(() -> gears().equals(List.of("HEAVY")));

            workers().forEach(ProcessHandle::destroyForcibly);

            await().atMost(Duration.ofMinutes(1)).until(() -> gears().equals(List.of("LIGHT", "LIGHT")));
        }
    }

    private Stream<ProcessHandle> workers() {
        return ProcessHandle.current()
                .children()
                .filter(child -> argumentsOf(child).anyMatch(word -> word.contains(directory.toString())));
    }

    private static Stream<String> argumentsOf(ProcessHandle process) {
        return process.info().arguments().stream().flatMap(Stream::of);
    }

    private List<String> gears() {
        return workers()
                .flatMap(HeavyWorkerTest::argumentsOf)
                .filter(word -> word.startsWith("-Dcodemode.gear="))
                .map(word -> word.substring(word.indexOf('=') + 1))
                .toList();
    }
}
