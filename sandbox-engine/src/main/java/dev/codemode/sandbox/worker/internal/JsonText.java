package dev.codemode.sandbox.worker.internal;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** JSON as {@code JSON.stringify} spells it, gathered in parts, so that a long text is never in one piece or copied whole. */
final class JsonText {
    private static final int PART_CHARS = 1 << 16;

    private final List<String> parts = new ArrayList<>();
    private final StringBuilder current = new StringBuilder();
    private long charsInParts;

    long length() {
        return charsInParts + current.length();
    }

    /** No part ends within a surrogate pair. */
    List<String> parts() {
        endPart();
        return parts;
    }

    void append(char mark) {
        current.append(mark);
    }

    void append(int number) {
        current.append(number);
        endPartIfFull();
    }

    /** For what is JSON already. */
    void append(String json) {
        if (json.length() < PART_CHARS / 2) {
            current.append(json);
            endPartIfFull();
        } else {
            endPart();
            parts.add(json);
            charsInParts += json.length();
        }
    }

    void appendQuoted(String text) {
        current.append('"');
        int copied = 0;
        for (int i = 0; i < text.length(); i++) {
            char unit = text.charAt(i);
            if (unit >= ' ' && unit != '"' && unit != '\\' && !Character.isSurrogate(unit) && i - copied < PART_CHARS) {
                continue;
            }
            current.append(text.substring(copied, i));
            if (Character.isHighSurrogate(unit)
                    && i + 1 < text.length()
                    && Character.isLowSurrogate(text.charAt(i + 1))) {
                current.append(unit).append(text.charAt(++i));
            } else {
                appendEscaped(unit);
            }
            copied = i + 1;
            endPartIfFull();
        }
        current.append(text.substring(copied)).append('"');
        endPartIfFull();
    }

    private void appendEscaped(char unit) {
        int shortForm = "\"\\\b\f\n\r\t".indexOf(unit);
        if (shortForm >= 0) {
            current.append('\\').append("\"\\bfnrt".charAt(shortForm));
        } else if (unit < ' ' || Character.isSurrogate(unit)) {
            current.append("\\u").append(HexFormat.of().toHexDigits(unit));
        } else {
            current.append(unit);
        }
    }

    private void endPartIfFull() {
        if (current.length() >= PART_CHARS) {
            endPart();
        }
    }

    private void endPart() {
        if (!current.isEmpty()) {
            parts.add(current.toString());
            charsInParts += current.length();
            current.setLength(0);
        }
    }
}
