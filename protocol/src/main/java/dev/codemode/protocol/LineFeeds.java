package dev.codemode.protocol;

import java.io.IOException;
import java.io.InputStream;

/** Turns CR and CRLF into LF. A CR is passed on at once, since the byte after it may be long in coming. */
final class LineFeeds extends InputStream {
    private final InputStream source;
    private boolean afterReturn;

    LineFeeds(InputStream source) {
        this.source = source;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = source.read(target, offset, length);
        if (count <= 0) {
            return count;
        }
        int end = offset;
        for (int i = offset; i < offset + count; i++) {
            byte next = target[i];
            if (next != '\n' || !afterReturn) {
                target[end++] = next == '\r' ? (byte) '\n' : next;
            }
            afterReturn = next == '\r';
        }
        return end > offset ? end - offset : read(target, offset, length);
    }
}
