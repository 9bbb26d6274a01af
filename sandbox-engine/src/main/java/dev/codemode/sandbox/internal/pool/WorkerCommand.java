package dev.codemode.sandbox.internal.pool;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.internal.Gear;
import dev.codemode.sandbox.internal.WorkerClassPath;
import dev.codemode.sandbox.internal.WorkerJvmOptions;
import dev.codemode.sandbox.worker.WorkerMain;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a worker JVM is started. */
record WorkerCommand(Limits limits, Path directory) {
    /** A process that was started before the limits were known, with the command that it was given. */
    private record Early(List<String> arguments, Process process) {}

    private static final AtomicReference<@Nullable Early> EARLY = new AtomicReference<>();

    /** The next worker is this process, unless it needs another heap or another directory. */
    void startEarly() throws IOException {
        List<String> arguments = arguments(Gear.LIGHT);
        EARLY.set(new Early(arguments, start(arguments)));
        // A daemon that only searches never takes it.
        CompletableFuture.delayedExecutor(1, TimeUnit.MINUTES).execute(() -> takeEarly(List.of()));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> takeEarly(List.of())));
    }

    /** A worker is told its limits in the first line of its input. */
    Process start(Gear gear) throws IOException {
        List<String> arguments = arguments(gear);
        Optional<Process> early = takeEarly(arguments);
        Process process = early.isPresent() ? early.get() : start(arguments);
        StringBuilder line = new StringBuilder();
        limits.overrides()
                .forEach((limit, value) ->
                        line.append(limit.name()).append('=').append(value).append(' '));
        process.getOutputStream().write(line.append('\n').toString().getBytes(UTF_8));
        process.getOutputStream().flush();
        return process;
    }

    /** The engine's own name for how it runs scripts. */
    String askForRuntime() throws IOException {
        Process process = start(Stream.concat(arguments(Gear.LIGHT).stream(), Stream.of(WorkerMain.NAME_RUNTIME))
                .toList());
        try (InputStream answer = process.getInputStream()) {
            return new String(answer.readAllBytes(), UTF_8).strip();
        } finally {
            process.destroyForcibly();
        }
    }

    private static Optional<Process> takeEarly(List<String> wanted) {
        Early early = EARLY.getAndSet(null);
        if (early != null && early.arguments().equals(wanted) && early.process().isAlive()) {
            return Optional.of(early.process());
        }
        Optional.ofNullable(early).ifPresent(unwanted -> unwanted.process().destroyForcibly());
        return Optional.empty();
    }

    private Process start(List<String> arguments) throws IOException {
        Files.createDirectories(directory);
        ProcessBuilder builder = new ProcessBuilder(arguments).directory(directory.toFile());
        // Without this one, no program starts on Windows.
        builder.environment().keySet().removeIf(name -> !name.equalsIgnoreCase("SystemRoot"));
        builder.environment().put("LC_ALL", "C.UTF-8");
        return builder.start();
    }

    private List<String> arguments(Gear gear) throws IOException {
        int heapMb = limits.get(Limit.MEMORY_MB);
        List<String> arguments = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-D" + Gear.PROPERTY + "=" + gear,
                "-XX:+UseSerialGC",
                "-Xmx" + heapMb + "m",
                // An idle worker's heap can shrink to this.
                "-Xms" + heapMb / 5 + "m",
                // A small young generation leaves most of the heap to what a script holds.
                "-Xmn" + heapMb / 8 + "m",
                "-XX:-ShrinkHeapInSteps",
                "-XX:MaxMetaspaceSize=256m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:ErrorFile=crash.log",
                "-XX:-UsePerfData",
                "-XX:+DisplayVMOutputToStderr",
                "-Xlog:disable",
                "--enable-native-access=ALL-UNNAMED",
                "--sun-misc-unsafe-memory-access=allow",
                "-Duser.language=en",
                "-Duser.country=US",
                "-Duser.timezone=" + ZoneId.systemDefault().getId(),
                "-Dpolyglot.engine.userResourceCache=" + directory.toAbsolutePath(),
                "-cp",
                classPath(),
                WorkerMain.class.getName()));
        arguments.addAll(arguments.indexOf("-cp"), WorkerJvmOptions.options(gear));
        return arguments;
    }

    private String classPath() throws IOException {
        Optional<String> known = WorkerJvmOptions.cachedClassPath();
        if (known.isPresent()) {
            return known.get();
        }
        String found = WorkerClassPath.find(directory.resolve("lib")).stream()
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator));
        WorkerJvmOptions.recordClassPath(found);
        return found;
    }
}
