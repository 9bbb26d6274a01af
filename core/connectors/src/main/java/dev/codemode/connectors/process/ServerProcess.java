package dev.codemode.connectors.process;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.INFO;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A server's process. Its pipes block in native code, so platform threads serve them. */
public final class ServerProcess {
    private static final System.Logger LOG = System.getLogger(ServerProcess.class.getName());
    private static final Duration GRACE = Duration.ofMillis(500);
    private static final int TAIL_CHARS = 1000;
    private static final int MAX_LOGGED_LINE_CHARS = 8192;

    /** Every system's pipes hold this much, so writing it cannot block. */
    private static final int PIPE_BYTES = 4096;

    private final String name;
    private final ProcessTree tree;
    private final Process process;
    private final BlockingQueue<byte[]> outgoing = new LinkedBlockingQueue<>();
    private final Thread writer;
    private final Thread drain;
    private volatile String errorTail = "";
    private long bytesSent;
    private long bytesRead;
    private int queued;

    public ServerProcess(String name, ServerCommand command) throws IOException {
        this.name = name;
        this.tree = command.start();
        this.process = tree.process();
        this.writer = Thread.ofPlatform().daemon().name(name + "-stdin").unstarted(this::writeLines);
        this.drain = Thread.ofPlatform().daemon().name(name + "-stderr").unstarted(this::drainErrors);
        writer.start();
        drain.start();
    }

    public InputStream output() {
        return process.getInputStream();
    }

    /**
     * Never blocks, even when the server has stopped reading: only what is sure to fit in the pipe is written at once,
     * and the rest is left to a thread. Returns how many bytes have been sent in all.
     */
    public synchronized long send(String line) {
        byte[] bytes = (line + "\n").getBytes(UTF_8);
        bytesSent += bytes.length;
        if (queued == 0 && bytesSent - bytesRead <= PIPE_BYTES) {
            write(bytes);
        } else {
            queued++;
            outgoing.add(bytes);
        }
        return bytesSent;
    }

    /** The server has shown that it has read that far. */
    public synchronized void hasRead(long bytes) {
        bytesRead = bytes;
    }

    public void onExit(Runnable action) {
        var _ = process.onExit().thenRun(() -> Thread.startVirtualThread(action));
    }

    public void noteDescendants() {
        tree.noteDescendants();
    }

    /** The end of what the server wrote to stderr, ready to follow a sentence. */
    public String lastWords() {
        return errorTail.isBlank() ? "" : "; its stderr ended with: " + errorTail.strip();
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
        writer.interrupt();
        tree.end(GRACE);
    }

    private void writeLines() {
        try (OutputStream _ = process.getOutputStream()) {
            try {
                while (true) {
                    write(outgoing.take());
                    synchronized (this) {
                        queued--;
                    }
                }
            } catch (InterruptedException _) {
                // What is still queued may be the cancellation of a call.
                outgoing.forEach(this::write);
            }
        } catch (IOException e) {
            LOG.log(DEBUG, "cannot close the input of {0}: {1}", name, e.getMessage());
        }
    }

    private void write(byte[] line) {
        try {
            process.getOutputStream().write(line);
            process.getOutputStream().flush();
        } catch (IOException e) {
            LOG.log(DEBUG, "{0} takes no more input: {1}", name, e.getMessage());
        }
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
