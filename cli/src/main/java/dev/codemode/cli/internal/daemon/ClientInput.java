package dev.codemode.cli.internal.daemon;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;

/** A client's stdin. The client is asked for it at the first read. */
final class ClientInput extends InputStream {
    /** Past this many, the client has to wait. */
    private static final int MAX_CHUNKS = 64;

    private final Runnable ask;
    private final Deque<ByteBuffer> chunks = new ArrayDeque<>();
    private boolean isAsked;
    private boolean hasEnded;
    private boolean isBrokenOff;
    private boolean isClosed;

    ClientInput(Runnable ask) {
        this.ask = ask;
    }

    /** No bytes are the end. */
    synchronized void add(byte[] bytes) throws InterruptedException {
        while (chunks.size() >= MAX_CHUNKS && !isClosed && !isBrokenOff) {
            wait();
        }
        hasEnded |= bytes.length == 0;
        if (!hasEnded && !isClosed) {
            chunks.add(ByteBuffer.wrap(bytes));
        }
        notifyAll();
    }

    /** Reading fails from here on. Half a script must not be taken for a whole one. */
    synchronized void breakOff() {
        isBrokenOff = true;
        notifyAll();
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (!isAsked) {
            isAsked = true;
            ask.run();
        }
        return length == 0 ? 0 : take(target, offset, length);
    }

    @Override
    public synchronized void close() {
        isClosed = true;
        notifyAll();
    }

    private synchronized int take(byte[] target, int offset, int length) throws IOException {
        try {
            while (chunks.isEmpty() && !hasEnded && !isBrokenOff) {
                wait();
            }
        } catch (InterruptedException _) {
            isBrokenOff = true;
        }
        if (isBrokenOff) {
            throw new InterruptedIOException("the command was interrupted");
        }
        ByteBuffer first = chunks.peek();
        if (first == null) {
            return -1;
        }
        int count = Math.min(length, first.remaining());
        first.get(target, offset, count);
        if (!first.hasRemaining()) {
            chunks.remove();
            notifyAll();
        }
        return count;
    }
}
