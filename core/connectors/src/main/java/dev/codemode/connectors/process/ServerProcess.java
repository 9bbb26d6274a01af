package dev.codemode.connectors.process;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.INFO;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** A server's process. Its pipes block in native code, so platform threads serve them. */
public final class ServerProcess {
    private static final System.Logger LOG = System.getLogger(ServerProcess.class.getName());
    private static final Duration GRACE = Duration.ofMillis(500);
    private static final int TAIL_CHARS = 1000;
    private static final int MAX_LOGGED_LINE_CHARS = 8192;

    private static final Set<ServerProcess> RUNNING = ConcurrentHashMap.newKeySet();

    private final String name;
    private final ProcessTree tree;
    private final Process process;
    private final InputWriter input;
    private final Thread drain;
    private volatile String errorTail = "";
    private volatile boolean isWithheld;

    public ServerProcess(String name, ServerCommand command) throws IOException {
        this.name = name;
        this.tree = command.start();
        this.process = tree.process();
        this.input = InputWriter.start(name, process.getOutputStream());
        this.drain = Thread.ofPlatform().daemon().name(name + "-stderr").unstarted(this::drainErrors);

        drain.start();
        RUNNING.add(this);
        var _ = process.onExit().thenRun(() -> RUNNING.remove(this));
    }

    /** The names of all servers that run as children of this process. */
    public static Map<ProcessHandle, String> running() {
        return RUNNING.stream().collect(Collectors.toMap(server -> server.process.toHandle(), server -> server.name));
    }

    public InputStream output() {
        return process.getInputStream();
    }

    /** Never blocks. Returns where in the server's input the line ends. */
    public long send(String line) {
        return input.send(line);
    }

    /** The server has shown that it has read that far. */
    public void hasRead(long bytes) {
        input.hasRead(bytes);
    }

    /** Whether none of the line that ends there has been written yet. */
    public boolean isQueued(long lineEnd) {
        return input.isQueued(lineEnd);
    }

    /** Drops the line that ends there, unless its writing has begun. Returns whether it did. */
    public boolean withdraw(long lineEnd) {
        return input.withdraw(lineEnd);
    }

    /** If a line is being written, for how long the server has taken none of it. */
    public Optional<Duration> blockedFor() {
        return input.blockedFor();
    }

    public void onExit(Runnable action) {
        var _ = process.onExit().thenRun(() -> Thread.startVirtualThread(action));
    }

    public void noteDescendants() {
        tree.noteDescendants();
    }

    /** The end of what the server wrote to stderr, ready to follow a sentence. */
    public String lastWords() {
        if (errorTail.isBlank()) {
            return "";
        }
        return isWithheld ? "; its stderr is in the gateway's log" : "; its stderr ended with: " + errorTail.strip();
    }

    /** From now on, no message quotes the server's stderr. */
    public void withholdLastWords() {
        isWithheld = true;
    }

    /** How the server ended, to be asked once its output has. */
    public String describeEnd() {
        try {
            boolean exited = process.waitFor(GRACE);
            drain.join(GRACE);
            return (exited ? "exited with code " + process.exitValue() : "closed its output") + lastWords();
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return "stopped";
        }
    }

    /** Closes stdin, which is how a server is asked to end, and soon after ends all that is left. */
    public void stop() {
        tree.noteDescendants();
        input.close();
        tree.end(GRACE);
    }

    /** Logs whole lines, so that a secret is never split across two entries and missed by the redaction. */
    private void drainErrors() {
        StringBuilder line = new StringBuilder();
        try (Reader stderr = process.errorReader(UTF_8)) {
            for (int next = stderr.read(); next >= 0; next = stderr.read()) {
                if (next == '\n') {
                    noteError(line);
                } else if (line.length() < MAX_LOGGED_LINE_CHARS) {
                    line.append((char) next);
                }
            }
        } catch (IOException e) {
            LOG.log(DEBUG, "cannot read the stderr of {0}: {1}", name, e.getMessage());
        }
        noteError(line);
    }

    private void noteError(StringBuilder line) {
        if (!line.isEmpty()) {
            LOG.log(INFO, "{0}: {1}", name, line.toString());
            String tail = errorTail + "\n" + line;
            int firstWhole = tail.indexOf('\n', Math.max(0, tail.length() - TAIL_CHARS));
            errorTail = tail.substring(firstWhole < 0 ? tail.length() - TAIL_CHARS : firstWhole);
            line.setLength(0);
        }
    }
}
