package dev.codemode.catalog.search;

/**
 * A description as plain text, without HTML tags and the addresses of links.
 *
 * @param title its first line or sentence
 */
record Prose(String title, String rest) {
    /** Later text is about details, and would make a tool match everything. */
    private static final int MAX_CHARS = 2000;

    private static final int MAX_TAG_CHARS = 300;

    /** Scans by hand, since the first query waits for thousands of these. */
    static Prose of(String description) {
        StringBuilder plain = new StringBuilder();
        int titleEnd = -1;
        int end = Math.min(description.length(), MAX_CHARS);
        for (int i = 0; i < end; ) {
            int afterMarkup = afterMarkup(description, i);
            char unit = afterMarkup > i ? ' ' : description.charAt(i);
            char last = plain.isEmpty() ? ' ' : plain.charAt(plain.length() - 1);
            if (unit > ' ') {
                plain.append(unit);
            } else {
                if (titleEnd < 0 && !plain.isEmpty() && (unit == '\n' || last == '.' || last == '!' || last == '?')) {
                    titleEnd = plain.length();
                }
                if (last != ' ') {
                    plain.append(' ');
                }
            }
            i = Math.max(afterMarkup, i + 1);
        }
        int split = titleEnd < 0 ? plain.length() : titleEnd;
        return new Prose(
                plain.substring(0, split).strip(), plain.substring(split).strip());
    }

    /** The title and what follows, as far as whole words fit. */
    String opening(int maxChars) {
        boolean needsStop = !rest.isEmpty() && Character.isLetterOrDigit(title.charAt(title.length() - 1));
        String text = (title + (needsStop ? ". " : " ") + rest).strip();
        if (text.length() <= maxChars) {
            return text;
        }
        int space = text.lastIndexOf(' ', maxChars);
        return text.substring(0, space > maxChars / 2 ? space : maxChars);
    }

    /** A name such as {@code issues/createComment}, with spaces between its words. */
    static String spaced(String name) {
        StringBuilder words = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            char unit = name.charAt(i);
            if (i > 0 && Character.isUpperCase(unit) && !Character.isUpperCase(name.charAt(i - 1))) {
                words.append(' ');
            }
            words.append("_.-/#".indexOf(unit) >= 0 ? ' ' : unit);
        }
        return words.toString();
    }

    /** Where the markup ends that starts here, or this same place if none does. */
    private static int afterMarkup(String text, int at) {
        return switch (text.charAt(at)) {
            case '`', '*', '[', '#' -> at + 1;
            case ']' -> Math.max(at + 1, text.startsWith("](", at) ? after(')', text, at) : at);
            case '<' -> isTag(text, at) ? after('>', text, at) : at;
            case 'h' -> text.startsWith("https://", at) || text.startsWith("http://", at) ? afterWord(text, at) : at;
            default -> at;
        };
    }

    private static boolean isTag(String text, int at) {
        return at + 1 < text.length() && (text.charAt(at + 1) == '/' || Character.isLetter(text.charAt(at + 1)));
    }

    private static int after(char closing, String text, int at) {
        return Math.max(at, text.indexOf(closing, at, Math.min(text.length(), at + MAX_TAG_CHARS)) + 1);
    }

    private static int afterWord(String text, int at) {
        int end = at;
        while (end < text.length() && text.charAt(end) > ' ') {
            end++;
        }
        return end;
    }
}
