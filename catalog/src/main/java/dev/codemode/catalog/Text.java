package dev.codemode.catalog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** Text as people save it, and as models count it. */
public final class Text {
    private static final double ASCII_CHARS_PER_TOKEN = 3.5;

    private Text() {}

    /** UTF-8, or UTF-16 with a byte order mark, as PowerShell writes it. Anything else is refused, not guessed at. */
    public static String decode(byte[] bytes) {
        boolean isUtf16 = bytes.length > 1 && (bytes[0] & bytes[1] & 0xfe) == 0xfe;
        ByteBuffer input = ByteBuffer.wrap(bytes);
        try {
            return (isUtf16 ? UTF_16 : UTF_8).newDecoder().decode(input).toString();
        } catch (CharacterCodingException e) {
            long line = new String(bytes, 0, input.position(), ISO_8859_1)
                            .chars()
                            .filter(unit -> unit == '\n')
                            .count()
                    + 1;
            throw new IllegalArgumentException("line " + line + ": this is not UTF-8; save the file as UTF-8", e);
        }
    }

    /** An estimate that errs on the high side for JSON and for English. */
    public static int estimateTokens(String text) {
        long ascii = text.chars().filter(unit -> unit < 128).count();
        return (int) Math.ceil(ascii / ASCII_CHARS_PER_TOKEN) + (int) (text.length() - ascii);
    }
}
