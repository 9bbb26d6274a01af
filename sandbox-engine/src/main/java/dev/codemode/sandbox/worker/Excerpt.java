package dev.codemode.sandbox.worker;

/** The start of a script's text, for a report. */
final class Excerpt {
    private Excerpt() {}

    static String of(String text, int maxChars) {
        if (text.length() <= maxChars) {
            return text;
        }
        boolean splitsPair = Character.isHighSurrogate(text.charAt(maxChars - 1));
        return text.substring(0, splitsPair ? maxChars - 1 : maxChars) + "…";
    }
}
