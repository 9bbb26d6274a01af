package dev.codemode.cli.internal.daemon;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.ArrayDeque;
import java.util.Deque;

/** A client's stdin. The client is asked for it at the first read. */
final class ClientInput implements ReadableByteChannel {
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
    public int read(ByteBuffer target) throws IOException {
        if (!isAsked) {
            isAsked = true;
            ask.run();
        }
        return take(target);
    }

    @Override
    public synchronized boolean isOpen() {
        return !isClosed;
    }

    @Override
    public synchronized void close() {
        isClosed = true;
        notifyAll();
    }

    private synchronized int take(ByteBuffer target) throws IOException {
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
        int count = Math.min(target.remaining(), first.remaining());
        target.put(first.slice(first.position(), count));
        first.position(first.position() + count);
        if (!first.hasRemaining()) {
            chunks.remove();
            notifyAll();
        }
        return count;
    }
}
