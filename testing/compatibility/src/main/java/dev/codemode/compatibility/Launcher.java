package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs a checkout's {@code bin/codemode} in a folder, whose subfolder {@code home} is its home. */
record Launcher(Path checkout, Path folder, Map<String, String> variables) {
    /** The first command may have to build the checkout. */
    static final Duration PATIENCE = Duration.ofMinutes(2);

    /** The text has both stdout and stderr. */
    record Output(int status, String text) {}

    record Started(Process process, Path log) {}

    Launcher(Path checkout, Path folder) {
        this(checkout, folder, Map.of());
    }

    Path home() {
        return folder.resolve("home");
    }

    Launcher with(String variable, String value) {
        Map<String, String> more = new HashMap<>(variables);
        more.put(variable, value);
        return new Launcher(checkout, folder, more);
    }

    Output run(List<String> arguments) throws IOException, InterruptedException {
        Started started = start(arguments);
        if (!started.process().waitFor(PATIENCE)) {
            started.process().destroyForcibly();
            throw new IOException(arguments + " did not end: " + Files.readString(started.log()));
        }
        return new Output(started.process().exitValue(), Files.readString(started.log()));
    }

    /** Throws unless the command succeeds. */
    String output(String... arguments) throws IOException, InterruptedException {
        Output output = run(List.of(arguments));
        if (output.status() != 0) {
            throw new IOException(List.of(arguments) + " failed: " + output.text());
        }
        return output.text();
    }

    Started start(List<String> arguments) throws IOException {
        Path log = Files.createTempFile(Files.createDirectories(folder), "output", "");
        ProcessBuilder command = new ProcessBuilder(
                        Stream.concat(Stream.of(checkout.resolve("bin/codemode").toString()), arguments.stream())
                                .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        Map<String, String> environment = command.environment();
        environment
                .keySet()
                .removeIf(name -> name.matches("(CODEMODE|MCP|CODEX)_.*|XDG_CONFIG_HOME|VISUAL|EDITOR|BROWSER"));
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        environment.put("TZ", "UTC");
        // Nothing stops these daemons, so they have to end soon by themselves.
        environment.put("CODEMODE_DAEMON_IDLE", "2");
        environment.put("CODEMODE_HOME", home().toString());
        environment.putAll(variables);
        Process process = command.start();
        process.getOutputStream().close();
        return new Started(process, log);
    }
}
