package dev.codemode.sandbox;

import static dev.codemode.sandbox.Scripts.failure;
import static dev.codemode.sandbox.Scripts.result;
import static dev.codemode.sandbox.Scripts.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One innocent run waits on a call while its worker is lost in one way or another. */
@Tag("slow")
class WorkerLossTest {
    private static final String INNOCENT = """
            console.log('once')
            const stamp = await up.write({id: crypto.randomUUID(), at: Date.now()})
            await new Promise(done => setTimeout(done, 5))
            const held = await up.hold({at: Date.now()})
            await up.write(stamp)
            return held
            """;

    @TempDir
    Path directory;

    private final FakeHost host = new FakeHost();
    private Sandbox sandbox;
    private CompletableFuture<Outcome> innocent;

    @BeforeEach
    void startInnocentRun() {
        sandbox = new Sandbox(Limits.DEFAULTS.with(Limit.MEMORY_MB, 96), directory, false);
        innocent = CompletableFuture.supplyAsync(() -> sandbox.run(script(INNOCENT), host));
        await().forever().until(() -> !host.held.isEmpty());
    }

    @AfterEach
    void close() {
        sandbox.close();
    }

    @Test
    void toANeighbourThatFillsTheHeap() {
        Outcome guilty =
                sandbox.run(script("const all = []; for (;;) all.push(new Array(1e5).fill(0))"), new FakeHost());
        assertThat(failure(guilty).code()).isEqualTo(ErrorCode.MEMORY_LIMIT);
        assertInnocentRunFinishesWithoutRepeatingACall();
    }

    @Test
    void toANeighbourThatWillNotStop() {
        Outcome guilty = sandbox.run(script("7n ** 90000000n", "", 200, List.of()), new FakeHost());
        assertThat(failure(guilty).code()).isEqualTo(ErrorCode.TIMEOUT);
        assertInnocentRunFinishesWithoutRepeatingACall();
    }

    @Test
    void toASignal() {
        List<ProcessHandle> workers = ProcessHandle.current()
                .children()
                .filter(child -> child.info().commandLine().orElse("").contains(directory.toString()))
                .toList();
        assertThat(workers).hasSize(1);
        workers.getFirst().destroyForcibly();
        assertInnocentRunFinishesWithoutRepeatingACall();
    }

    private void assertInnocentRunFinishesWithoutRepeatingACall() {
        host.release("7");
        assertThat(result(innocent.join())).isEqualTo("7");
        assertThat(innocent.join().logs()).containsExactly("once");
        assertThat(host.calls).extracting(Call::tool).containsExactly("write", "hold", "write");
        assertThat(host.calls.getLast().argumentsJson())
                .isEqualTo(host.calls.getFirst().argumentsJson());
        assertThat(host.events).hasSize(4);
    }
}
