package dev.codemode.connectors;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads a {@code .env} file: {@code NAME=value} lines, with comments, quotes and {@code export}. */
final class EnvFile {
    private static final Pattern ASSIGNMENT = Pattern.compile(
            "(?m)^[ \\t]*+(?:export +)?([\\w.]++)[ \\t]*+=[ \\t]*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|'([^']*+)'|(.*))");

    private EnvFile() {}

    static Map<String, String> parse(String text) {
        Map<String, String> values = new LinkedHashMap<>();
        ASSIGNMENT
                .matcher(text)
                .results()
                .forEach(line -> values.put(
                        line.group(1),
                        line.group(2) != null
                                ? line.group(2).replace("\\n", "\n").replace("\\\"", "\"")
                                : line.group(3) != null
                                        ? line.group(3)
                                        : line.group(4)
                                                .replaceFirst("(^|\\s)#.*", "")
                                                .strip()));
        return values;
    }
}
