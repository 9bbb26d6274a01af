package dev.codemode.cli.internal.client;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.ByteChannel;
import java.nio.channels.Channels;

/** One connection between a client and the daemon. A packet arrives whole or not at all. */
public final class Wire implements Closeable {
    /** The daemon's first byte. Until it comes, a client sends nothing, and so can give up without any doubt. */
    public static final int WELCOME = 1;

    private static final Packet.Kind[] KINDS = Packet.Kind.values();

    private final DataInputStream input;
    private final DataOutputStream output;

    public Wire(InputStream input, OutputStream output) {
        this.input = new DataInputStream(new BufferedInputStream(input));
        this.output = new DataOutputStream(new BufferedOutputStream(output));
    }

    public static Wire over(ByteChannel socket) {
        return new Wire(Channels.newInputStream(socket), Channels.newOutputStream(socket));
    }

    /** Throws {@link EOFException} when the other end has gone. */
    public Packet read() throws IOException {
        int kind = input.readUnsignedByte();
        long number = input.readLong();
        int length = input.readInt();
        if (kind >= KINDS.length || length < 0) {
            throw new IOException("the other end is no codemode");
        }
        byte[] bytes = new byte[length];
        input.readFully(bytes);
        return new Packet(KINDS[kind], number, bytes);
    }

    @SuppressWarnings("EnumOrdinal")
    public synchronized void write(Packet packet) throws IOException {
        output.writeByte(packet.kind().ordinal());
        output.writeLong(packet.number());
        output.writeInt(packet.bytes().length);
        output.write(packet.bytes());
        output.flush();
    }

    @Override
    public void close() {
        try (input;
                output) {
            output.flush();
        } catch (IOException _) {
            // The other end has gone first.
        }
    }
}
