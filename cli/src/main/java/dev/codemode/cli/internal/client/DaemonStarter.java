package dev.codemode.cli.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds the daemon of this home and build, and starts it if there is none.
 *
 * @param gateway the command that starts a gateway's JVM, without its arguments
 */
record DaemonStarter(DaemonFolder folder, List<String> gateway) {
    /** Clients allow a server 30 s to start, and the gateway of last resort needs a few of them. */
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private static final long POLL_MILLIS = 10;

    /**
     * The daemon leaves the client's process group and its tree, since terminals and agents end those as a whole. The shell
     * prints its process id.
     */
    private static final String DETACH = """
      if command -v setsid >/dev/null; then setsid "$@" </dev/null >&2 & else set -m; nohup "$@" </dev/null >&2 & fi
      echo $!
      """;

    Wire connect() throws IOException, InterruptedException {
        String build = build();
        Optional<Wire> running = folder.connect(folder.socket(build), PATIENCE);
        if (running.isPresent()) {
            return running.get();
        }
        folder.prepare();
        // Of clients that start together, one starts the daemon, and the others then find it.
        try (FileChannel lock =
                FileChannel.open(folder.path().resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            Long started = null;
            boolean hasTurn = false;
            while (deadline - System.nanoTime() > 0) {
                hasTurn = hasTurn || lock.tryLock() != null;
                running = folder.connect(folder.socket(build), Duration.ofNanos(deadline - System.nanoTime()));
                if (running.isPresent()) {
                    return running.get();
                }
                if (started != null && !Processes.isRunning(started)) {
                    break;
                }
                if (hasTurn && started == null) {
                    started = start(build);
                }
                Thread.sleep(hasTurn ? POLL_MILLIS : 4 * POLL_MILLIS);
            }
            throw new IOException("it did not start; see " + folder.log());
        }
    }

    /** A gateway for this client alone, which ends with it. */
    Wire startOwn() throws IOException {
        Process process = new ProcessBuilder(with(gateway, "daemon", "alone"))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        return new Wire(process.getInputStream(), process.getOutputStream());
    }

    /** Returns the daemon's process id. */
    private long start(String build) throws IOException {
        List<String> command = new ArrayList<>(List.of("bash", "-c", DETACH, "codemode-daemon"));
        command.addAll(with(gateway, "daemon", "run", folder.home().toString(), build));
        ProcessBuilder shell = new ProcessBuilder(command)
                .directory(folder.home().toFile())
                .redirectError(folder.log().toFile());
        shell.environment().put("CODEMODE_HOME", folder.home().toString());
        // Each client has its own, and one that sets none expects the system's.
        shell.environment().remove("TZ");
        try (InputStream output = shell.start().getInputStream()) {
            return Long.parseLong(new String(output.readAllBytes(), UTF_8).strip());
        } catch (NumberFormatException e) {
            throw new IOException("the shell did not start it; see " + folder.log(), e);
        }
    }

    /** Changes with the JDK, the jars and the JVM's options, but not when a start-up cache appears. */
    private String build() {
        File jar = new File(System.getProperty("java.class.path"));
        long hash = jar.lastModified() * 31 + jar.length();
        for (String word : gateway) {
            if (!word.startsWith("-XX:AOTCache") && !word.startsWith("-Dcodemode.cache")) {
                hash = hash * 1_000_003 + word.hashCode();
            }
        }
        return Long.toUnsignedString(hash, Character.MAX_RADIX);
    }

    private static List<String> with(List<String> command, String... more) {
        List<String> whole = new ArrayList<>(command);
        whole.addAll(List.of(more));
        return whole;
    }
}
