package dev.codemode.protocol;

import java.io.IOException;
import java.io.InputStream;

/** Shows a stream one line at a time, each as if it were the whole stream, so that no line has to fit in memory. */
public final class LineSplitter extends InputStream {
    private final InputStream source;
    private final byte[] buffer = new byte[64 * 1024];
    private final boolean returnEndsLine;
    private int position;
    private int limit;
    private boolean inLine;
    private boolean afterReturn;

    public LineSplitter(InputStream source) {
        this(source, false);
    }

    /** If a CR ends a line, it does so at once, since the byte after it may be long in coming. It is shown as LF. */
    LineSplitter(InputStream source, boolean returnEndsLine) {
        this.source = source;
        this.returnEndsLine = returnEndsLine;
    }

    /** Skips what is left of this line, and says whether there is another. */
    public boolean nextLine() throws IOException {
        while (inLine) {
            var _ = skip(buffer.length);
        }
        inLine = fill();
        if (inLine && afterReturn && buffer[position] == '\n') {
            position++;
            inLine = fill();
        }
        return inLine;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        inLine = inLine && fill();
        if (!inLine) {
            return -1;
        }
        int end = position + Math.min(length, limit - position);
        int start = position;
        int lineEnd = start;
        while (lineEnd < end && buffer[lineEnd] != '\n' && !(returnEndsLine && buffer[lineEnd] == '\r')) {
            lineEnd++;
        }
        inLine = lineEnd == end;
        if (!inLine) {
            afterReturn = buffer[lineEnd] == '\r';
            buffer[lineEnd] = '\n';
        }
        position = inLine ? end : lineEnd + 1;
        System.arraycopy(buffer, start, target, offset, position - start);
        return position - start;
    }

    private boolean fill() throws IOException {
        if (position == limit) {
            position = 0;
            limit = Math.max(0, source.read(buffer));
        }
        return position < limit;
    }
}
