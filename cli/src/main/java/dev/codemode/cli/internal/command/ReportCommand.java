package dev.codemode.cli.internal.command;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Table;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** A command that gives JSON if asked, and else something for a person. */
public abstract class ReportCommand extends Subcommand {
    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    protected abstract JsonNode ask() throws IOException, InterruptedException;

    protected abstract void print(JsonNode answer);

    /** The exit status, once the answer is printed. */
    protected int status(JsonNode answer) {
        return ExitStatus.DONE;
    }

    @Override
    public final Integer call() throws IOException, InterruptedException {
        JsonNode answer = ask();
        if (json) {
            Console.result(Json.write(answer));
        } else {
            print(answer);
        }
        return status(answer);
    }

    /** Prints a row for each item, or else the note. */
    public static void print(JsonNode items, String ifEmpty, Table table, Function<JsonNode, List<String>> row) {
        if (items.isEmpty()) {
            Console.note(ifEmpty);
        } else {
            items.forEach(item -> table.add(row.apply(item).toArray()));
            table.print();
        }
    }

    public static String text(JsonNode holder, String field) {
        return holder.path(field).asString("");
    }

    public static String time(JsonNode holder, String field) {
        return text(holder, field).replaceFirst("\\.\\d+", "");
    }
}
