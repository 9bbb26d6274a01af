package dev.codemode.sandbox.worker;

import java.util.Map;
import java.util.TreeMap;

/** Text to put into code, at positions in the code as it was. None has a line break, so no line moves. */
final class Insertions {
    private final Map<Integer, String> texts = new TreeMap<>();

    /** Texts at one position go in the order in which they were added. */
    void add(int position, String text) {
        texts.merge(position, text, String::concat);
    }

    String applyTo(String code) {
        StringBuilder result = new StringBuilder();
        int copied = 0;
        for (Map.Entry<Integer, String> insertion : texts.entrySet()) {
            result.append(code, copied, insertion.getKey()).append(insertion.getValue());
            copied = insertion.getKey();
        }
        return result.append(code, copied, code.length()).toString();
    }
}
