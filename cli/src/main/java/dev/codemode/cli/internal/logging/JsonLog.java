package dev.codemode.cli.internal.logging;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.Monitor;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Writes the log to stderr as well, as one JSON object a line, for a server's log collector. */
public final class JsonLog extends Handler {
    /** These say a lot about starting and stopping. A logger that nothing holds forgets its level. */
    private static final List<Logger> CHATTY = Stream.of(
                    "org.eclipse.jetty", "com.zaxxer", "com.github.kagkarlsson", "org.flywaydb")
            .map(Logger::getLogger)
            .toList();

    private final Codemode codemode;
    private final Formatter messages = new SimpleFormatter();

    private JsonLog(Codemode codemode) {
        this.codemode = codemode;
    }

    public static void start(Codemode codemode) {
        CHATTY.forEach(logger -> logger.setLevel(Level.WARNING));
        Logger.getLogger("").addHandler(new JsonLog(codemode));
    }

    /** An entry whose only parameter is a JSON object has that as further fields. */
    static Optional<ObjectNode> fieldsOf(LogRecord entry) {
        Object[] parameters = entry.getParameters();
        return parameters != null && parameters.length == 1 && parameters[0] instanceof ObjectNode fields
                ? Optional.of(fields)
                : Optional.empty();
    }

    @Override
    public void publish(LogRecord entry) {
        ObjectNode line = Json.object()
                .put("time", entry.getInstant().toString())
                .put(
                        "level",
                        entry.getLevel().equals(Level.SEVERE)
                                ? "ERROR"
                                : entry.getLevel().getName())
                .put("message", Hosting.of(codemode).redactForLog(String.valueOf(messages.formatMessage(entry))));
        Monitor.currentRun().ifPresent(run -> line.put("run", run));
        fieldsOf(entry).ifPresent(line::setAll);
        if (entry.getThrown() != null) {
            StringWriter trace = new StringWriter();
            entry.getThrown().printStackTrace(new PrintWriter(trace));
            line.put("exception", Hosting.of(codemode).redactForLog(trace.toString()));
        }
        Console.note(Json.write(line));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
