package dev.codemode.catalog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Text as people save it, and as models count it. */
public final class Text {
    private static final Pattern PIECE =
            Pattern.compile(" ?(?<word>[A-Z]?[a-z]+|[A-Z]{1,3})| ?(?<marks>\\p{Punct}+)|\\d{1,3}|\\s+|.");
    private static final int LETTERS_PER_TOKEN = 9;
    private static final int MARKS_PER_TOKEN = 3;

    /** What could move a cursor, or reorder text, and so make a call look like another. */
    private static final String CONTROL = "[\\p{Cc}\\p{Zl}\\p{Zp}&&[^\\n\\t]]";

    /** What takes no room on a page, and so could carry a text that nobody sees. */
    private static final String INVISIBLE = "[\\p{Cf}\\u034f\\u115f\\u1160\\u17b4\\u17b5\\u180b-\\u180f\\u3164\\uffa0"
            + "\\ufe00-\\ufe0e\\x{e0000}-\\x{e0fff}&&[^\\u200c\\u200d]]";

    /** Emoji and several scripts need one of these after a character of their own. */
    private static final String STRAY_JOINER =
            "[\\u200c\\u200d](?<![^\\p{ASCII}\\p{Cf}].)|\\ufe0f(?<![\\p{So}\\p{Sm}\\p{Cs}].)";

    private static final Pattern MISLEADING = Pattern.compile(CONTROL + "|" + INVISIBLE + "|" + STRAY_JOINER);

    private Text() {}

    /** For a person to read: characters that cannot be seen, or would change how the rest is shown, are written as escapes. */
    public static String harmless(String text) {
        return MISLEADING
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        found.group().chars().mapToObj("\\u%04x"::formatted).collect(joining())));
    }

    /** A text file that is packaged beside the class. */
    public static String resource(Class<?> owner, String file) {
        try (InputStream bytes = Objects.requireNonNull(owner.getResourceAsStream(file), file)) {
            return new String(bytes.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The start of a text, for a message. */
    public static String start(String text, int maxChars) {
        if (text.length() <= maxChars) {
            return text;
        }
        boolean splitsPair = maxChars > 0 && Character.isHighSurrogate(text.charAt(maxChars - 1));
        return text.substring(0, splitsPair ? maxChars - 1 : maxChars) + "…";
    }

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

    /**
     * An estimate that errs a little on the high side for English, JSON and code. It splits text as tokenizers do,
     * without the vocabulary, which would take too long to load.
     */
    public static int estimateTokens(String text) {
        return PIECE.matcher(text)
                .results()
                .mapToInt(piece -> {
                    int length = piece.group().strip().length();
                    return piece.group("word") != null
                            ? Math.ceilDiv(length, LETTERS_PER_TOKEN)
                            : piece.group("marks") != null ? Math.ceilDiv(length, MARKS_PER_TOKEN) : 1;
                })
                .sum();
    }
}
