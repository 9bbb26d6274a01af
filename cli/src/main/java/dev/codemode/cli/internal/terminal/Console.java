package dev.codemode.cli.internal.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Text;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.Optional;

/** Prints results to stdout, and all else to stderr, in UTF-8 whatever the locale says. */
public final class Console {
    private static final PrintStream OUT = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    private static final PrintStream ERR = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);

    private Console() {}

    /** Exactly as it is, for a program to read. */
    public static void result(String text) {
        OUT.print(text.endsWith("\n") ? text : text + "\n");
    }

    /** For a person to read. */
    public static void show(String text) {
        result(Text.harmless(text));
    }

    public static void showSource(String source) {
        if (terminal().isPresent() && System.getenv("NO_COLOR") == null) {
            result(Highlighter.highlight(Text.harmless(source)));
        } else {
            show(source);
        }
    }

    /** There is one only if both stdin and stdout are. */
    public static Optional<java.io.Console> terminal() {
        return Optional.ofNullable(System.console()).filter(java.io.Console::isTerminal);
    }

    public static void note(String text) {
        ERR.println(Text.harmless(text));
    }

    /** Each overwrites the one before. */
    public static void progress(String bar, boolean isLast) {
        ERR.print("\rcomputing vectors %-45s%s".formatted(bar, isLast ? "\n" : ""));
    }

    public static void problem(String text) {
        note("codemode: " + text);
    }
}
