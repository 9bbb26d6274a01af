package dev.codemode.cli;

import dev.codemode.catalog.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "runs",
        description = "Read the journal.",
        subcommands = {RunsCommand.ListRuns.class, RunsCommand.ShowRun.class})
final class RunsCommand {

    @Command(name = "list", description = "List the latest runs, newest first.")
    static final class ListRuns extends Subcommand {
        @Option(names = "--limit", paramLabel = "N", description = "Default: 20.")
        private int limit = 20;

        @Option(names = "--json", description = "Print JSON.")
        private boolean json;

        @Override
        public Integer call() {
            if (limit < 1) {
                throw new IllegalArgumentException("--limit must be at least 1");
            }
            JsonNode runs = gateway().open().runs().list(limit);
            if (json) {
                Console.result(Json.write(runs));
            } else if (runs.isEmpty()) {
                Console.note("No runs yet.");
            } else {
                runs.forEach(run -> Console.show(headline(run, run.path("calls").intValue())));
            }
            return ExitStatus.DONE;
        }
    }

    @Command(name = "show", description = "Show a run's script and the timeline of its calls.")
    static final class ShowRun extends Subcommand {
        @Parameters(paramLabel = "RUN")
        private String id = "";

        @Option(names = "--json", description = "Print JSON, with each call's result.")
        private boolean json;

        @Override
        public Integer call() {
            JsonNode run = gateway().open().runs().show(id);
            if (json) {
                Console.result(Json.write(run));
                return ExitStatus.DONE;
            }
            Console.show(headline(run, run.path("calls").size()));
            if (run.has("error")) {
                Console.show(Json.text(run.at("/error/message")));
            }
            if (run.has("arg")) {
                Console.show("arg: " + Json.write(run.path("arg")));
            }
            Console.show("\n" + Json.text(run.path("code")).indent(2) + "\n");
            run.path("calls").forEach(call -> Console.show(timelineRow(call)));
            return ExitStatus.DONE;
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

    private static String headline(JsonNode run, int calls) {
        return "%s  %s  %-11s %9s  %d %s  %s%s%s"
                .formatted(
                        Json.text(run.path("run")),
                        Json.text(run.path("startedAt")).replaceFirst("\\.\\d+", ""),
                        Json.text(run.path("state")),
                        duration(run),
                        calls,
                        calls == 1 ? "call " : "calls",
                        run.has("error") ? Json.text(run.at("/error/code")) + " " : "",
                        run.has("dryRun") ? "(dry run) " : "",
                        run.has("resumes") ? "(resumes " + Json.text(run.path("resumes")) + ")" : "")
                .stripTrailing();
    }

    private static String duration(JsonNode runOrCall) {
        return runOrCall.has("durationMs") ? runOrCall.path("durationMs") + " ms" : "-";
    }
}
