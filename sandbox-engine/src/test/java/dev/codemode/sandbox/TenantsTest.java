package dev.codemode.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class TenantsTest {
    @TempDir
    Path directory;

    @Test
    void aWorkerIsReplacedRatherThanSharedAndABusyTenantCannotKeepIt() {
        try (Sandbox sandbox = new Sandbox(Limits.DEFAULTS.with(Limit.MAX_WORKERS, 1), directory, false)) {
            Sandbox busy = sandbox.forTenant("busy");
            assertThat(Scripts.result(busy.run(Scripts.script("1"), new FakeHost())))
                    .isEqualTo("1");
            List<Long> first = workers();
            AtomicBoolean goOn = new AtomicBoolean(true);
            List<CompletableFuture<Void>> loops = Stream.of(50, 70, 110)
                    .map(ms -> CompletableFuture.runAsync(
                            () -> {
                                while (goOn.get()) {
                                    Scripts.result(busy.run(
                                            Scripts.script("await new Promise(done => setTimeout(done, " + ms + "))"),
                                            new FakeHost()));
                                }
                            },
                            Thread::startVirtualThread))
                    .toList();
            FakeHost host = new FakeHost();
            CompletableFuture<Outcome> other = CompletableFuture.supplyAsync(
                    () -> sandbox.forTenant("other").run(Scripts.script("up.hold()"), host),
                    Thread::startVirtualThread);

            await().forever().until(() -> !host.held.isEmpty());
            assertThat(workers()).hasSize(1).doesNotContainAnyElementsOf(first);
            goOn.set(false);
            host.release("2");
            assertThat(Scripts.result(other.join())).isEqualTo("2");
            loops.forEach(CompletableFuture::join);
        }
    }

    private List<Long> workers() {
        return ProcessHandle.current()
                .children()
                .filter(child -> child.info().commandLine().orElse("").contains(directory.toString()))
                .map(ProcessHandle::pid)
                .toList();
    }
}
