package dev.codemode.connectors.process;

import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;

/**
 * Writes lines to a process, and never blocks their sender, even when the process has stopped reading. Only what is
 * sure to fit in the pipe is written at once, and the rest is left to a thread.
 */
final class InputWriter {
    private static final System.Logger LOG = System.getLogger(InputWriter.class.getName());

    /** Every system's pipes hold this much, so writing it cannot block. */
    private static final int PIPE_BYTES = 4096;

    /** A long line is written in parts, so that a slow reader can be told from one that has stopped. */
    private static final int PART_BYTES = 64 * 1024;

    private final String name;
    private final OutputStream pipe;
    private final SequencedMap<Long, byte[]> queuedByEnd = new LinkedHashMap<>();
    private long bytesSent;
    private long bytesRead;
    private boolean isWriting;
    private boolean isClosed;
    private volatile long lastProgress;

    private InputWriter(String name, OutputStream pipe) {
        this.name = name;
        this.pipe = pipe;
    }

    static InputWriter start(String name, OutputStream pipe) {
        InputWriter writer = new InputWriter(name, pipe);
        Thread.ofPlatform().daemon().name(name + "-stdin").start(writer::writeQueued);
        return writer;
    }

    synchronized long send(String line) {
        byte[] bytes = (line + "\n").getBytes(UTF_8);
        bytesSent += bytes.length;
        if (!isWriting && queuedByEnd.isEmpty() && bytesSent - bytesRead <= PIPE_BYTES) {
            write(bytes);
        } else {
            queuedByEnd.put(bytesSent, bytes);
            notifyAll();
        }
        return bytesSent;
    }

    synchronized void hasRead(long bytes) {
        bytesRead = bytes;
    }

    synchronized boolean isQueued(long lineEnd) {
        return queuedByEnd.containsKey(lineEnd);
    }

    synchronized boolean withdraw(long lineEnd) {
        return queuedByEnd.remove(lineEnd) != null;
    }

    synchronized Optional<Duration> blockedFor() {
        return isWriting ? Optional.of(Duration.ofNanos(System.nanoTime() - lastProgress)) : Optional.empty();
    }

    /** What is still queued is written first, since it may be the cancellation of a call. */
    synchronized void close() {
        isClosed = true;
        notifyAll();
    }

    private void writeQueued() {
        try (pipe) {
            for (Optional<byte[]> line = next(); line.isPresent(); line = next()) {
                write(line.get());
            }
        } catch (IOException | InterruptedException e) {
            LOG.log(DEBUG, "cannot close the input of {0}: {1}", name, e.getMessage());
        }
    }

    private synchronized Optional<byte[]> next() throws InterruptedException {
        isWriting = false;
        while (queuedByEnd.isEmpty() && !isClosed) {
            wait();
        }
        isWriting = !queuedByEnd.isEmpty();
        lastProgress = System.nanoTime();
        return Optional.ofNullable(queuedByEnd.pollFirstEntry()).map(Map.Entry::getValue);
    }

    private void write(byte[] line) {
        try {
            for (int start = 0; start < line.length; start += PART_BYTES) {
                pipe.write(line, start, Math.min(PART_BYTES, line.length - start));
                lastProgress = System.nanoTime();
            }
            pipe.flush();
        } catch (IOException e) {
            LOG.log(DEBUG, "{0} takes no more input: {1}", name, e.getMessage());
        }
    }
}
