package dev.codemode.cli.internal.logging;

import dev.codemode.cli.internal.terminal.Console;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import java.util.logging.ErrorManager;
import java.util.logging.FileHandler;
import java.util.logging.Formatter;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends all logging, the libraries' too, to rotating files under the home, without secrets. */
public final class LogFile extends Formatter {
    private static final int BYTES_PER_FILE = 5_000_000;
    private static final int FILES = 3;

    private final UnaryOperator<String> redactor;

    private LogFile(UnaryOperator<String> redactor) {
        this.redactor = redactor;
    }

    /** Has to come before anything asks for a logger. */
    public static void choose() {
        System.setProperty("java.util.logging.manager", Manager.class.getName());
    }

    /** Nothing is logged until {@link #start}, since by default it would go to the terminal. */
    public static void silence() {
        Logger root = Logger.getLogger("");
        Stream.of(root.getHandlers()).forEach(root::removeHandler);
    }

    /** The usual one closes the log as soon as the process is told to end, and a server has more to say then. */
    public static final class Manager extends LogManager {
        @Override
        public void reset() {}
    }

    public static void start(Path home, UnaryOperator<String> redactor) {
        try {
            Path folder = Files.createDirectories(home.resolve("logs"));
            // Processes that share a home each take the lowest free %u.
            String pattern = folder.toString().replace("%", "%%") + "/codemode-%u.%g.log";
            FileHandler handler = new FileHandler(pattern, BYTES_PER_FILE, FILES, true);
            handler.setEncoding("UTF-8");
            handler.setErrorManager(new WriteFailure());
            handler.setFormatter(new LogFile(redactor));
            Logger.getLogger("").addHandler(handler);
        } catch (IOException e) {
            Console.problem("warning: cannot write a log: " + e.getMessage());
        }
    }

    /** Says so once, and without the stack trace that the default prints when the disk is full. */
    private static final class WriteFailure extends ErrorManager {
        private boolean isReported;

        @Override
        public synchronized void error(@Nullable String message, @Nullable Exception cause, int code) {
            if (!isReported) {
                isReported = true;
                Console.problem("warning: cannot write a log: " + (cause == null ? message : cause.getMessage()));
            }
        }
    }

    @Override
    public String format(LogRecord entry) {
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text);
        out.println(entry.getInstant() + " " + entry.getLevel() + " " + formatMessage(entry)
                + JsonLog.fieldsOf(entry).map(fields -> " " + fields).orElse(""));
        if (entry.getThrown() != null) {
            entry.getThrown().printStackTrace(out);
        }
        return redactor.apply(text.toString());
    }
}
