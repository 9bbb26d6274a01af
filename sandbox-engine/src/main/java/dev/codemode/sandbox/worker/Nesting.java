package dev.codemode.sandbox.worker;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Measures brackets before any parser sees them, since the TypeScript parser is native code that overflows its stack
 * rather than fail. It does not know regular expressions, so it is an estimate; the worker's own death is the backstop.
 */
final class Nesting {
    private Nesting() {}

    /** The first line on which brackets are nested deeper than the limit, or 0. */
    static int firstLineDeeperThan(int limit, String code) {
        Deque<Character> open = new ArrayDeque<>();
        for (int i = 0; i < code.length(); i++) {
            char next = code.charAt(i);
            boolean inTemplate = !open.isEmpty() && open.peek() == '`';
            if (next == '\\') {
                i++;
            } else if (inTemplate) {
                if (next == '`') {
                    open.pop();
                } else if (code.startsWith("${", i)) {
                    open.push('{');
                    i++;
                }
            } else if ("([{`".indexOf(next) >= 0) {
                open.push(next);
            } else if (")]}".indexOf(next) >= 0) {
                open.poll();
            } else {
                i = endOfStringOrComment(code, i);
            }
            if (open.size() > limit) {
                return (int) code.substring(0, i + 1).lines().count();
            }
        }
        return 0;
    }

    /** The index of the last character of the string or comment that starts here, or the same index if none does. */
    private static int endOfStringOrComment(String code, int start) {
        char first = code.charAt(start);
        if (code.startsWith("//", start) || code.startsWith("/*", start)) {
            String closer = code.charAt(start + 1) == '/' ? "\n" : "*/";
            int end = code.indexOf(closer, start + 2);
            return end < 0 ? code.length() : end + closer.length() - 1;
        }
        int end = start;
        if (first == '"' || first == '\'') {
            do {
                end += code.charAt(end) == '\\' ? 2 : 1;
            } while (end < code.length() && code.charAt(end) != first && code.charAt(end) != '\n');
        }
        return end;
    }
}
