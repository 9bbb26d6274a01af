package dev.codemode.sandbox.wire;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Writes messages, each addressed to a run. Safe to use from many threads. */
public final class FrameWriter<T> {
    private final OutputStream pipe;
    private final Codec codec;

    public FrameWriter(OutputStream pipe, Class<T> type) {
        this.pipe = pipe;
        this.codec = Codec.of(type);
    }

    /** The frame goes out in one write, so a script that overflows its stack in here cannot leave half of one. */
    public void write(int run, T message) throws IOException {
        write(encode(run, message));
    }

    public synchronized void write(byte[] frame) throws IOException {
        pipe.write(frame);
        pipe.flush();
    }

    public byte[] encode(int run, T message) throws IOException {
        ByteArrayOutputStream frame = new ByteArrayOutputStream(256);
        DataOutputStream out = new DataOutputStream(frame);
        out.writeInt(run);
        try {
            codec.writer().write(out, message);
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof StackOverflowError overflow) {
                throw overflow;
            }
            throw new IOException("cannot encode " + message.getClass(), e);
        }
        return frame.toByteArray();
    }
}
