package dev.codemode.cli.internal.terminal;

import dev.codemode.catalog.Text;

/** Prints results to stdout, and all else to stderr, of the {@linkplain Invocation#current current invocation}. */
public final class Console {
    private Console() {}

    /** Exactly as it is, for a program to read. */
    public static void result(String text) {
        Invocation.current().print(text.endsWith("\n") ? text : text + "\n");
    }

    /** For a person to read. */
    public static void show(String text) {
        result(Text.harmless(text));
    }

    public static void showSource(String source) {
        if (Invocation.current().hasTerminal()
                && !Invocation.current().environment().containsKey("NO_COLOR")) {
            result(Highlighter.highlight(Text.harmless(source)));
        } else {
            show(source);
        }
    }

    public static void note(String text) {
        note(Invocation.current(), text);
    }

    static void note(Invocation invocation, String text) {
        invocation.printError(Text.harmless(text) + System.lineSeparator());
    }

    /** Each overwrites the one before. */
    public static void progress(String bar, boolean isLast) {
        Invocation.current().printError("\rcomputing vectors %-45s%s".formatted(bar, isLast ? "\n" : ""));
    }

    public static void problem(String text) {
        note("codemode: " + text);
    }
}
