package dev.codemode.connectors.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;

/** Keeps the end of what a program writes to stderr. */
final class ErrorTail {
    private static final int MAX_BYTES = 8000;

    /** A process that the program has left behind may hold the stream open. */
    private static final Duration GRACE = Duration.ofMillis(500);

    private final Thread reader;
    private byte[] tail = {};
    private boolean isCut;

    ErrorTail(String program, InputStream stderr) {
        this.reader = Thread.ofPlatform().daemon().name(program + "-stderr").unstarted(() -> read(stderr));
        reader.start();
    }

    String afterExit() throws InterruptedException {
        reader.join(GRACE);
        synchronized (this) {
            String text = new String(tail, UTF_8);
            // From the start of a line, since half a secret would not be recognised.
            return isCut ? "…\n" + text.substring(text.stripTrailing().indexOf('\n') + 1) : text;
        }
    }

    private void read(InputStream stderr) {
        byte[] part = new byte[MAX_BYTES];
        try {
            for (int length = stderr.read(part); length >= 0; length = stderr.read(part)) {
                append(part, length);
            }
        } catch (IOException _) {
            // The process has been ended, and what came before that is kept.
        }
    }

    private synchronized void append(byte[] part, int length) {
        int kept = Math.min(tail.length, MAX_BYTES - length);
        isCut |= kept < tail.length;
        tail = ByteBuffer.allocate(kept + length)
                .put(tail, tail.length - kept, kept)
                .put(part, 0, length)
                .array();
    }
}
