package dev.codemode.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** After each test, ends the daemons that its users' commands have started, so that their folders can be deleted. */
public final class Daemons implements AfterEachCallback {
    private static final Queue<Path> HOMES = new ConcurrentLinkedQueue<>();

    static void watch(Path home) {
        HOMES.add(home);
    }

    /** The one that was started last, if it is still running. */
    static Optional<ProcessHandle> of(Path home) throws IOException {
        Path latest = home.resolve("daemon/latest");
        return Optional.of(Files.exists(latest) ? Files.readString(latest) : "")
                .filter(pid -> !pid.isEmpty())
                .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)))
                .filter(process -> process.info().command().orElse("").endsWith("java"));
    }

    static List<ProcessHandle> withDescendants(ProcessHandle process) {
        return Stream.concat(Stream.of(process), process.descendants()).toList();
    }

    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        for (Path home = HOMES.poll(); home != null; home = HOMES.poll()) {
            of(home).ifPresent(daemon -> {
                List<ProcessHandle> all = withDescendants(daemon);
                daemon.destroy();
                User.awaitEnd(all);
            });
        }
    }
}
