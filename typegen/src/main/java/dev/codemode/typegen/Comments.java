package dev.codemode.typegen;

import dev.codemode.catalog.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Shortens descriptions, which in an API's document are written for a web page. */
final class Comments {
    /** Markup can take several times the room of its text, and no more than this is read to find that text. */
    private static final int MAX_MARKUP_SHARE = 8;

    private static final Pattern LINK = Pattern.compile("\\[([^\\[\\]]{1,200})]\\([^()\\s]{1,400}\\)");
    private static final Pattern TAG = Pattern.compile("</?(p|a|br|code|em|strong|b|i|ul|ol|li)(\\s[^<>]{0,400})?/?>");
    private static final Pattern SPACE = Pattern.compile("\\h+");
    private static final Pattern LINE_BREAK = Pattern.compile(" ?\\R\\s*");

    /** The default and the bounds, which {@link SchemaComment} puts last. */
    private static final Pattern NOTES = Pattern.compile(" ?\\((default |min |max |deprecated|\\d)[^()]{0,60}\\)$");

    private static final int MAX_NOTE_CHARS = 80;

    private Comments() {}

    /** Without markup, and cut after a sentence or a word. Text that is cut ends in an ellipsis. */
    static String shorten(String text, int maxChars) {
        if (maxChars <= 1 || text.isEmpty()) {
            return "";
        }
        Matcher found = NOTES.matcher(text).region(Math.max(0, text.length() - MAX_NOTE_CHARS), text.length());
        String notes = found.find() && found.group().length() < maxChars - 1 ? found.group() : "";
        String words = text.substring(0, text.length() - notes.length());
        int read = (int) Math.min(words.length(), (long) maxChars * MAX_MARKUP_SHARE);
        return (cut(plain(Text.start(words, read)), maxChars - notes.length()) + notes).strip();
    }

    private static String plain(String text) {
        String bare = TAG.matcher(LINK.matcher(text).replaceAll("$1")).replaceAll("");
        return LINE_BREAK
                .matcher(SPACE.matcher(bare).replaceAll(" "))
                .replaceAll("\n")
                .strip();
    }

    private static String cut(String text, int maxChars) {
        if (text.length() <= maxChars) {
            return text;
        }
        int last = maxChars - 1;
        int sentence = Math.max(text.lastIndexOf(". ", last), text.lastIndexOf('\n', last));
        int word = text.lastIndexOf(' ', last);
        return Text.start(text, sentence > last / 2 ? sentence : word > last / 2 ? word : last);
    }
}
