package dev.codemode.sandbox.worker;

import java.util.List;

/** Takes code out of Markdown fences. What is removed leaves its line breaks, so that lines keep their numbers. */
final class Markdown {
    private static final String FENCE = "```";
    private static final List<String> LANGUAGES = List.of("javascript ", "typescript ", "js ", "ts ");

    private Markdown() {}

    /** This comes before parsing, because a fenced block happens to be valid JavaScript: three template literals. */
    static String unfence(String text) {
        int first = text.indexOf(FENCE);
        if (first < 0 || !opensBlock(text.substring(0, first))) {
            return text;
        }
        StringBuilder code = new StringBuilder();
        boolean inside = false;
        for (String line : text.split("\n", -1)) {
            String content = line.strip();
            if (!inside
                    && content.length() > 2 * FENCE.length()
                    && content.startsWith(FENCE)
                    && content.endsWith(FENCE)) {
                code.append(withoutLanguage(content.substring(FENCE.length(), content.length() - FENCE.length())));
            } else if (content.startsWith(FENCE)) {
                inside = !inside;
            } else if (inside && text.stripTrailing().endsWith(content) && content.endsWith(FENCE)) {
                code.append(content, 0, content.length() - FENCE.length());
            } else if (inside) {
                code.append(line);
            }
            code.append('\n');
        }
        return code.toString();
    }

    /** Whether a fence after this text starts its line, and is neither in a template literal nor in a comment. */
    private static boolean opensBlock(String before) {
        return before.substring(before.lastIndexOf('\n') + 1).isBlank()
                && before.chars().filter(unit -> unit == '`').count() % 2 == 0
                && before.lastIndexOf("/*") <= before.lastIndexOf("*/");
    }

    private static String withoutLanguage(String code) {
        return LANGUAGES.stream()
                .filter(code::startsWith)
                .map(language -> code.substring(language.length()))
                .findFirst()
                .orElse(code);
    }
}
