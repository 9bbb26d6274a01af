package dev.codemode.cli.internal.runs;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.CommandGroup;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.ReplyPrinter;
import dev.codemode.console.Operation;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "runs",
        description = "Read the journal, or stop a run that goes on in the background.",
        subcommands = {RunsCommand.ListRuns.class, RunsCommand.ShowRun.class, RunsCommand.CancelRun.class})
public final class RunsCommand extends CommandGroup {

    @Command(name = "list", description = "List the latest runs, newest first.")
    static final class ListRuns extends ReportCommand {
        @Option(names = "--limit", paramLabel = "N", description = "Default: 20.")
        private @Nullable Integer limit;

        @Option(names = "--waiting", description = "Only those that wait for approval.")
        private boolean waiting;

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(
                    Operation.LIST_RUNS, Json.object().put("limit", limit).put("waiting", waiting));
        }

        @Override
        protected void print(JsonNode runs) {
            if (runs.isEmpty()) {
                Console.note(waiting ? "No run is waiting." : "No runs yet.");
            }
            runs.forEach(run -> Console.show(headline(run, run.path("calls").intValue())));
        }
    }

    @Command(
            name = "show",
            description = "Show a run's script and the timeline of its calls; --json has their results.")
    static final class ShowRun extends ReportCommand {
        @Parameters(paramLabel = "RUN", description = "A run's id; see runs list.")
        private String id = "";

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.SHOW_RUN, "run", id);
        }

        @Override
        protected void print(JsonNode run) {
            Console.show(headline(run, run.path("calls").size()));
            if (run.has("error")) {
                Console.show(Json.text(run.at("/error/message")));
            }
            if (run.has("arg")) {
                Console.show("arg: " + Json.write(run.path("arg")));
            }
            Console.show("\n" + Json.text(run.path("code")).indent(2) + "\n");
            run.path("calls").forEach(call -> Console.show(timelineRow(call)));
            run.path("approvals").forEach(ShowRun::printApproval);
        }

        private static void printApproval(JsonNode request) {
            Console.show("\n%s%s%s:"
                    .formatted(
                            Json.text(request.path("decision")),
                            request.has("by")
                                    ? " by " + Json.text(request.path("by")) + " at "
                                            + ReportCommand.time(request, "at")
                                    : "",
                            request.has("rest") ? ", with the rest of the run" : ""));
            request.path("calls")
                    .forEach(call ->
                            Console.show("%5s. %s".formatted(call.path("number"), ReplyPrinter.describe(call))));
            request.path("cutShort").stringValueOpt().ifPresent(Console::show);
        }

        private static String timelineRow(JsonNode call) {
            String decision = call.has("decision") ? "  (" + Json.text(call.path("decision")) + ")" : "";
            String error = call.has("error")
                    ? "  " + Json.text(call.at("/error/code")) + ": " + Json.text(call.at("/error/message"))
                    : "";
            return "%10s %9s  %-7s  %s%s%s"
                    .formatted(
                            "+" + call.path("startMs") + " ms",
                            duration(call),
                            Json.text(call.path("state")),
                            ReplyPrinter.describe(call),
                            decision,
                            error);
        }
    }

    @Command(name = "cancel", description = "Stop a run that an agent has started with wait_ms, or as a task.")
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

    private static String headline(JsonNode run, int calls) {
        return "%s  %s  %-11s %9s  %d %s  %s%s%s%s%s"
                .formatted(
                        Json.text(run.path("run")),
                        ReportCommand.time(run, "startedAt"),
                        Json.text(run.path("state")),
                        duration(run),
                        calls,
                        calls == 1 ? "call " : "calls",
                        run.has("user") ? Json.text(run.path("user")) + " " : "",
                        run.has("error") ? Json.text(run.at("/error/code")) + " " : "",
                        run.has("dryRun") ? "(dry run) " : "",
                        run.has("resumes") ? "(resumes " + Json.text(run.path("resumes")) + ") " : "",
                        run.has("intent") ? Json.quote(Json.text(run.path("intent"))) : "")
                .stripTrailing();
    }

    private static String duration(JsonNode runOrCall) {
        return runOrCall.has("durationMs") ? runOrCall.path("durationMs") + " ms" : "-";
    }
}
