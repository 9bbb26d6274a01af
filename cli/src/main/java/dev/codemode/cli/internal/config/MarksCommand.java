package dev.codemode.cli.internal.config;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Table;
import dev.codemode.runtime.Servers.SuggestedMarks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ObjectNode;

@Command(name = "marks", description = "Suggest which tools without annotations only read. Calls none of them.")
public final class MarksCommand extends Subcommand {
    /** For the commands that add servers. */
    static final String POINTER =
            "A tool without annotations counts as a write. To find those that only read: codemode marks";

    @Parameters(paramLabel = "SERVER", description = "Default: all of them.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--apply", description = "Add the suggestions to each server's readOnly in the configuration.")
    private boolean apply;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<SuggestedMarks> answered = new ArrayList<>();
        int status = ExitStatus.DONE;
        for (SuggestedMarks marks : gateway().open().servers().suggestMarks(names)) {
            if (marks.problem().isPresent()) {
                Console.problem(
                        marks.server() + " is unavailable: " + marks.problem().get());
                status = names.isEmpty() ? status : ExitStatus.FAILED;
            } else {
                answered.add(marks);
            }
        }
        Map<String, List<String>> reads = new LinkedHashMap<>();
        answered.stream()
                .filter(marks -> !marks.readOnly().isEmpty())
                .forEach(marks -> reads.put(marks.server(), marks.readOnly()));
        if (apply && !reads.isEmpty()) {
            gateway().configuration().markReadOnly(reads);
        }
        if (json) {
            printJson(answered);
        } else if (answered.isEmpty()) {
            Console.note("There is no server to look at.");
        } else {
            print(answered, reads.values().stream().mapToInt(List::size).sum());
        }
        return status;
    }

    private static void printJson(List<SuggestedMarks> servers) {
        ObjectNode all = Json.object();
        servers.forEach(
                marks -> marks.readOnly().forEach(all.putObject(marks.server()).putArray("readOnly")::add));
        Console.result(Json.write(all));
    }

    private void print(List<SuggestedMarks> servers, int reads) {
        if (reads == 0 && servers.stream().allMatch(marks -> marks.others().isEmpty())) {
            Console.show("Every tool is marked already.");
            return;
        }
        Table table = new Table("SERVER", "UNMARKED TOOL", "SUGGESTION");
        for (SuggestedMarks marks : servers) {
            marks.readOnly().forEach(tool -> table.add(marks.server(), tool, "readOnly"));
            marks.others().forEach(tool -> table.add(marks.server(), tool, "-"));
        }
        table.print();
        String tools = reads + (reads == 1 ? " tool" : " tools");
        if (reads == 0) {
            Console.show("None plainly only reads. If you know one that does, add it to its server's readOnly.");
        } else if (apply) {
            Console.show("Marked %s as read-only in %s"
                    .formatted(tools, gateway().configuration().file()));
        } else {
            Console.show(
                    "These are guesses. Check them, since a read-only tool is called in dry runs, and passes @risky and @writes.");
            Console.show("Nothing was changed. To mark %s, run this again with --apply".formatted(tools));
        }
    }
}
