package dev.codemode.cli.internal.runs;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.ReplyPrinter;
import java.util.List;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** Prints what the journal has of a run, for a person. */
final class RunPrinter {
    private static final int RESULT_CHARS = 4000;

    private RunPrinter() {}

    /** A line of a list. */
    static String row(JsonNode run) {
        return headline(run, run.path("calls").intValue())
                + (run.has("tools")
                        ? "  [" + String.join(", ", run.path("tools").propertyNames()) + "]"
                        : "");
    }

    static void print(JsonNode run) {
        Console.show(headline(run, run.path("calls").size()));
        JsonNode error = run.path("error");
        if (run.has("error")) {
            Console.show(
                    (error.has("line") ? "line " + error.path("line") + ": " : "") + Json.text(error.path("message")));
            error.path("hint").stringValueOpt().ifPresent(Console::show);
        }
        run.path("resumedAs").stringValueOpt().ifPresent(next -> Console.show("resumed as " + next));
        if (run.has("arg")) {
            Console.show("arg: " + Json.write(run.path("arg")));
        }
        Console.show(
                "\n" + numbered(Json.text(run.path("code")), error.path("line").asInt(0)) + "\n");
        run.path("calls").forEach(call -> Console.show(timelineRow(call)));
        run.path("approvals").forEach(RunPrinter::printApproval);
        if (!run.path("logs").isEmpty()) {
            Console.show("\nlogs:");
            run.path("logs").forEach(line -> Console.show(Json.text(line).indent(2)));
        }
        run.path("warnings").forEach(warning -> Console.show("warning: " + Json.text(warning)));
        if (run.has("result")) {
            String result = Json.write(run.path("result"));
            Console.show("\nresult: " + Text.start(result, RESULT_CHARS)
                    + (result.length() > RESULT_CHARS ? " (--json has it all)" : ""));
        }
    }

    private static String numbered(String code, int marked) {
        List<String> lines = code.lines().toList();
        return IntStream.rangeClosed(1, lines.size())
                .mapToObj(line -> "%s%4d  %s\n".formatted(line == marked ? ">" : " ", line, lines.get(line - 1)))
                .collect(joining());
    }

    private static void printApproval(JsonNode request) {
        Console.show("\n%s%s%s:"
                .formatted(
                        Json.text(request.path("decision")),
                        request.has("by")
                                ? " by " + Json.text(request.path("by")) + " at " + ReportCommand.time(request, "at")
                                : "",
                        request.has("rest") ? ", with the rest of the run" : ""));
        request.path("calls")
                .forEach(call -> Console.show("%5s. %s".formatted(call.path("number"), ReplyPrinter.describe(call))));
        request.path("cutShort").stringValueOpt().ifPresent(Console::show);
    }

    private static String timelineRow(JsonNode call) {
        String decision = call.has("decision") ? "  (" + Json.text(call.path("decision")) + ")" : "";
        String error = call.has("error")
                ? "  " + Json.text(call.at("/error/code")) + ": " + Json.text(call.at("/error/message"))
                : "";
        return "%10s %9s  %-9s  %-7s  %s%s%s"
                .formatted(
                        "+" + call.path("startMs") + " ms",
                        duration(call),
                        call.path("line").asInt(0) > 0 ? "line " + call.path("line") : "",
                        call.has("inFlight") ? "in flight" : Json.text(call.path("state")),
                        ReplyPrinter.describe(call),
                        decision,
                        error);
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
                        remarkOnError(run),
                        run.has("dryRun") ? "(dry run) " : "",
                        run.has("resumes") ? "(resumes " + Json.text(run.path("resumes")) + ") " : "",
                        run.has("intent") ? Json.quote(Json.text(run.path("intent"))) : "")
                .stripTrailing();
    }

    private static String remarkOnError(JsonNode run) {
        String code = Json.text(run.at("/error/code"));
        if (code.equals("APPROVAL_REQUIRED") && run.has("decision")) {
            return "(" + Json.text(run.path("decision")) + ") ";
        }
        return code.isEmpty() ? "" : code + " ";
    }

    private static String duration(JsonNode runOrCall) {
        return runOrCall.has("durationMs") ? runOrCall.path("durationMs") + " ms" : "-";
    }
}
