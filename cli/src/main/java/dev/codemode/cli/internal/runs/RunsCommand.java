package dev.codemode.cli.internal.runs;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.CommandGroup;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.console.Operation;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "runs",
        description = "Read the journal, or stop a run.",
        subcommands = {RunsCommand.ListRuns.class, RunsCommand.ShowRun.class, RunsCommand.CancelRun.class})
public final class RunsCommand extends CommandGroup {

    @Command(name = "list", description = "List the latest runs, newest first.")
    static final class ListRuns extends ReportCommand {
        @Option(names = "--limit", paramLabel = "N", description = "Default: 20.")
        private @Nullable Integer limit;

        @Option(names = "--waiting", description = "Only those that wait for approval.")
        private boolean waiting;

        @Option(
                names = "--state",
                paramLabel = "STATE",
                description = "running, waiting, paused, ok, failed or interrupted.")
        private @Nullable String state;

        @Option(
                names = "--tool",
                paramLabel = "SERVER.TOOL",
                description = "Those that called it. A server's name stands for all its tools.")
        private @Nullable String tool;

        @Option(names = "--snippet", paramLabel = "NAME", description = "Those that called it.")
        private @Nullable String snippet;

        @Option(names = "--user", paramLabel = "USER", description = "For an admin: only that user's.")
        private @Nullable String user;

        @Option(
                names = "--query",
                paramLabel = "WORDS",
                description = "Those with each word in their intent, code or error.")
        private @Nullable String query;

        @Option(
                names = "--since",
                paramLabel = "TIME",
                description = "From then on, such as 2027-01-05 or 2027-01-05T09:00:00Z.")
        private @Nullable String since;

        @Option(names = "--until", paramLabel = "TIME", description = "Before then.")
        private @Nullable String until;

        @Option(
                names = "--before",
                paramLabel = "RUN",
                description = "The next page, after one that ended with this run.")
        private @Nullable String before;

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.LIST_RUNS, filters().put("limit", limit).put("waiting", waiting));
        }

        @Override
        protected void print(JsonNode runs) {
            if (runs.isEmpty()) {
                Console.note(
                        !filters().isEmpty() ? "No run matches." : waiting ? "No run is waiting." : "No runs yet.");
            }
            runs.forEach(run -> Console.show(RunPrinter.row(run)));
        }

        private ObjectNode filters() {
            return Json.object()
                    .put("state", state)
                    .put("tool", tool)
                    .put("snippet", snippet)
                    .put("user", user)
                    .put("query", query)
                    .put("since", since)
                    .put("until", until)
                    .put("before", before)
                    .removeNulls();
        }
    }

    @Command(
            name = "show",
            description = "Show a run's script, calls, logs and outcome; --json has the calls' results.")
    static final class ShowRun extends ReportCommand {
        @Parameters(paramLabel = "RUN", description = "A run's id; see runs list.")
        private String id = "";

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.SHOW_RUN, "run", id);
        }

        @Override
        protected void print(JsonNode run) {
            RunPrinter.print(run);
        }
    }

    @Command(name = "cancel", description = "Stop a run that is under way, in whichever process.")
    static final class CancelRun extends ReportCommand {
        @Parameters(paramLabel = "RUN", description = "A run's id; see runs list.")
        private String id = "";

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.CANCEL_RUN, "run", id);
        }

        @Override
        protected void print(JsonNode answer) {
            Console.show(
                    answer.path("cancelled").booleanValue() ? "Cancelled " + id + "." : id + " has ended already.");
        }
    }
}
