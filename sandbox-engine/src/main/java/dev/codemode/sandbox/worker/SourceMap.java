package dev.codemode.sandbox.worker;

import java.util.ArrayList;
import java.util.List;

/** Reads from a source map only what errors need: where each generated line starts in the original. */
final class SourceMap {
    private static final String MAPPINGS = "\"mappings\":\"";
    private static final String BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    private static final int ORIGINAL_LINE_FIELD = 2;

    private SourceMap() {}

    static LineMap lines(String json) {
        int start = json.lastIndexOf(MAPPINGS) + MAPPINGS.length();
        List<Integer> originalLines = new ArrayList<>();
        int current = 1;
        for (String line : json.substring(start, json.indexOf('"', start)).split(";", -1)) {
            String[] segments = line.split(",", -1);
            current += lineChange(segments[0]);
            originalLines.add(current);
            for (int i = 1; i < segments.length; i++) {
                current += lineChange(segments[i]);
            }
        }
        return line -> originalLines.get(Math.clamp(line, 1, originalLines.size()) - 1);
    }

    /** A segment is a row of numbers, each in groups of five bits, lowest first, with the sign in the lowest bit. */
    private static int lineChange(String segment) {
        int field = 0;
        int value = 0;
        int shift = 0;
        for (int i = 0; i < segment.length(); i++) {
            int digit = BASE64.indexOf(segment.charAt(i));
            value |= (digit & 31) << shift;
            shift += 5;
            if ((digit & 32) == 0) {
                if (field++ == ORIGINAL_LINE_FIELD) {
                    return (value & 1) == 0 ? value >> 1 : -(value >> 1);
                }
                value = 0;
                shift = 0;
            }
        }
        return 0;
    }
}
