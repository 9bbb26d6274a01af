package dev.codemode.sandbox;

import dev.codemode.sandbox.worker.WorkerMain;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** How a worker JVM is started. */
record WorkerCommand(Limits limits, Path directory) {

    Process start() throws IOException {
        Files.createDirectories(directory);
        ProcessBuilder builder = new ProcessBuilder(arguments()).directory(directory.toFile());
        builder.environment().clear();
        builder.environment().put("LC_ALL", "C.UTF-8");
        return builder.start();
    }

    private List<String> arguments() throws IOException {
        int heapMb = limits.get(Limit.MEMORY_MB);
        List<String> arguments = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-Xmx" + heapMb + "m",
                // Each step of growing the heap would cost a runaway a full collection, and so delay its end.
                "-Xms" + heapMb + "m",
                // A small young generation leaves most of the heap to what a script holds.
                "-Xmn" + heapMb / 8 + "m",
                "-XX:MaxMetaspaceSize=256m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:ErrorFile=crash.log",
                "-XX:-UsePerfData",
                "-XX:+DisplayVMOutputToStderr",
                "-Xlog:disable",
                // JDK 25.0.3's optimising compiler crashes on a pattern switch in this class, after some 800 runs.
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=exclude,dev.codemode.sandbox.worker.SureCallReader::*",
                "--enable-native-access=ALL-UNNAMED",
                "--sun-misc-unsafe-memory-access=allow",
                "-Duser.language=en",
                "-Duser.country=US",
                "-Dpolyglot.engine.userResourceCache=" + directory.toAbsolutePath(),
                "-cp",
                WorkerClassPath.find(directory.resolve("lib")).stream()
                        .map(Path::toString)
                        .collect(Collectors.joining(File.pathSeparator)),
                WorkerMain.class.getName()));
        limits.overrides().forEach((limit, value) -> arguments.add(limit.name() + "=" + value));
        return arguments;
    }
}
