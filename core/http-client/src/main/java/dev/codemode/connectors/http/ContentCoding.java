package dev.codemode.connectors.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** Undoes a body's compression as it is read. Some servers compress unasked, and some only say that they have. */
final class ContentCoding {
    private static final int GZIP_MAGIC = 0x1f8b;

    private ContentCoding() {}

    static boolean isKnown(String coding) {
        return coding.matches("(?i)|identity|(x-)?gzip|deflate");
    }

    /** A body in any other coding is left as it is. */
    static InputStream decode(String coding, InputStream sent) throws IOException {
        boolean saysDeflate = coding.equalsIgnoreCase("deflate");
        if (!saysDeflate && !coding.matches("(?i)(x-)?gzip")) {
            return sent;
        }
        PushbackInputStream body = new PushbackInputStream(sent, 2);
        byte[] start = body.readNBytes(2);
        body.unread(start);
        if (start.length < 2) {
            return body;
        }
        int magic = Short.toUnsignedInt(ByteBuffer.wrap(start).getShort());
        if (magic == GZIP_MAGIC) {
            return new GZIPInputStream(body);
        }
        // The standard wants zlib's header before deflated data, and some servers leave it out.
        boolean hasHeader = (start[0] & 0x0f) == 8 && magic % 31 == 0;
        return saysDeflate ? new InflaterInputStream(body, new Inflater(!hasHeader)) : body;
    }
}
