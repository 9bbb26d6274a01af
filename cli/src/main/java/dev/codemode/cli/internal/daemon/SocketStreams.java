package dev.codemode.cli.internal.daemon;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

/**
 * A socket as streams that an interrupt does not close, as it would a blocking channel. The threads of a run write to its
 * client, and are interrupted to cancel the run.
 */
final class SocketStreams implements Closeable {
    private final SocketChannel channel;
    private final Selector readable = Selector.open();
    private final Selector writable = Selector.open();

    SocketStreams(SocketChannel channel) throws IOException {
        this.channel = channel;
        channel.configureBlocking(false);
        channel.register(readable, SelectionKey.OP_READ);
        channel.register(writable, SelectionKey.OP_WRITE);
    }

    InputStream input() {
        return new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                ByteBuffer buffer = ByteBuffer.wrap(target, offset, length);
                int count = channel.read(buffer);
                for (; count == 0 && length > 0; count = channel.read(buffer)) {
                    await(readable);
                }
                return count;
            }
        };
    }

    OutputStream output() {
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                for (int done = 0; done < length; ) {
                    // The JDK copies all that it is given, however little of it the socket takes.
                    int count =
                            channel.write(ByteBuffer.wrap(bytes, offset + done, Math.min(length - done, 64 * 1024)));
                    done += count;
                    if (count == 0) {
                        await(writable);
                    }
                }
            }
        };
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
