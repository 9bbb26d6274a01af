package dev.codemode.cli.internal.terminal;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Colours JavaScript for a terminal. It goes by tokens alone, so at worst a colour is wrong. */
final class Highlighter {
    private static final Pattern TOKEN = Pattern.compile("""
            (?<comment>//.*|/\\*(?s:.*?)\\*/)\
            |(?<string>"(?:[^"\\\\\\n]++|\\\\.)*+"|'(?:[^'\\\\\\n]++|\\\\.)*+'|`(?:[^`\\\\]++|\\\\.)*+`)\
            |(?<number>\\b\\d[\\w.]*)\
            |(?<keyword>(?<![.\\w$])(?:async|await|break|case|catch|class|const|continue|else|enum|export|false|finally\
            |for|function|if|in|interface|let|new|null|of|return|switch|throw|true|try|typeof|var|while)\\b)""");

    private static final Map<String, Integer> COLOURS =
            Map.of("comment", 90, "string", 32, "number", 33, "keyword", 35);

    private Highlighter() {}

    static String highlight(String source) {
        return TOKEN.matcher(source).replaceAll(token -> {
            int colour = COLOURS.entrySet().stream()
                    .filter(kind -> token.group(kind.getKey()) != null)
                    .findFirst()
                    .orElseThrow()
                    .getValue();
            return Matcher.quoteReplacement("\u001b[" + colour + "m" + token.group() + "\u001b[0m");
        });
    }
}
