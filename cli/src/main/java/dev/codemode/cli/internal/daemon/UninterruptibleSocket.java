package dev.codemode.cli.internal.daemon;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

/**
 * A socket that an interrupt does not close, as it would a blocking channel. The threads of a run write to its
 * client, and are interrupted to cancel the run.
 */
final class UninterruptibleSocket implements ByteChannel {
    private final SocketChannel channel;
    private final Selector readable = Selector.open();
    private final Selector writable = Selector.open();

    UninterruptibleSocket(SocketChannel channel) throws IOException {
        this.channel = channel;
        channel.configureBlocking(false);
        channel.register(readable, SelectionKey.OP_READ);
        channel.register(writable, SelectionKey.OP_WRITE);
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        int count = channel.read(target);
        for (; count == 0 && target.hasRemaining(); count = channel.read(target)) {
            await(readable);
        }
        return count;
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        // The JDK copies all that it is given, however little of it the socket takes.
        ByteBuffer part = source.slice(source.position(), Math.min(source.remaining(), 64 * 1024));
        while (channel.write(part) == 0 && part.hasRemaining()) {
            await(writable);
        }
        source.position(source.position() + part.position());
        return part.position();
    }

    @Override
    public boolean isOpen() {
        return channel.isOpen();
    }

    @Override
    public void close() throws IOException {
        try (readable;
                writable) {
            channel.close();
        }
    }

    private static void await(Selector selector) throws IOException {
        boolean isInterrupted = Thread.interrupted();
        try {
            var _ = selector.select(_ -> {});
        } catch (ClosedSelectorException e) {
            throw new IOException("the connection is closed", e);
        } finally {
            if (isInterrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
