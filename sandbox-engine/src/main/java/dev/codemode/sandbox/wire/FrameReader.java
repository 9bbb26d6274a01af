package dev.codemode.sandbox.wire;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.BiConsumer;

/** Reads what a {@link FrameWriter} wrote. */
public final class FrameReader<T> {
    private final DataInputStream pipe;
    private final Class<T> type;

    public FrameReader(InputStream pipe, Class<T> type) {
        this.pipe = new DataInputStream(new BufferedInputStream(pipe));
        this.type = type;
    }

    /** Passes on each message with its run, and returns when the other end has gone. */
    public void forEach(BiConsumer<Integer, T> receiver) throws IOException {
        Codec codec = Codec.of(type);
        try {
            while (true) {
                receiver.accept(pipe.readInt(), type.cast(codec.reader().read(pipe)));
            }
        } catch (EOFException _) {
            pipe.close();
        } catch (ReflectiveOperationException e) {
            throw new IOException("cannot decode a " + type.getSimpleName(), e);
        }
    }
}
