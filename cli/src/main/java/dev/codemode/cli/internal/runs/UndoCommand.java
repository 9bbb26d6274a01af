package dev.codemode.cli.internal.runs;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.RemoteOptions;
import dev.codemode.cli.internal.command.RunOptions;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.ReplyPrinter;
import dev.codemode.cli.internal.terminal.TerminalApprover;
import dev.codemode.cli.internal.terminal.TerminalClient;
import dev.codemode.console.Operation;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(name = "undo", description = "Reverse a run's writes, except where something has changed since.")
public final class UndoCommand extends Subcommand implements RemoteOptions.Holder {
    @Parameters(paramLabel = "RUN", description = "See runs list.")
    private String run = "";

    @Option(names = "--dry-run", description = "Show what would be reversed, and change nothing.")
    private boolean dryRun;

    @Option(names = "--json", description = "Print the whole reply.")
    private boolean json;

    @Option(names = "--timeout", paramLabel = "MS", description = "Default: limits.timeoutMs.")
    private @Nullable Long timeoutMs;

    @Mixin
    private final RemoteOptions remote = new RemoteOptions();

    @Override
    public RemoteOptions remote() {
        return remote;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Reply reply = remoteGateway().isPresent() ? undoRemotely() : undoHere();
        if (json) {
            Console.result(Json.write(reply.json()));
        } else {
            reply.warnings().forEach(warning -> Console.note("warning: " + warning));
            reply.error().ifPresentOrElse(failure -> printStop(reply, failure), () -> printReport(reply));
        }
        return status(reply);
    }

    @Override
    public Optional<String> session() {
        return Optional.of(RunOptions.USUAL_SESSION);
    }

    private Reply undoRemotely() throws IOException, InterruptedException {
        return Reply.of(perform(
                Operation.UNDO,
                Json.object().put("run", run).put("dry_run", dryRun).put("timeout_ms", timeoutMs)));
    }

    private Reply undoHere() {
        String advice = hints().complete("codemode undo " + run);
        RunRequest request = RunRequest.undoing(run)
                .withDryRun(dryRun)
                .withApprover(new TerminalApprover())
                .withClient(new TerminalClient(_ -> advice));
        try (Codemode codemode = gateway().open()) {
            return codemode.run(timeoutMs == null ? request : request.withTimeoutMs(timeoutMs));
        }
    }

    private void printReport(Reply reply) {
        JsonNode report = reply.result();
        for (JsonNode write : report.path("undone")) {
            Console.show((dryRun ? "would undo: " : "undone: ") + ReplyPrinter.describe(write));
        }
        for (JsonNode write : report.path("left")) {
            Console.show("left: %s: %s".formatted(ReplyPrinter.describe(write), Json.text(write.path("message"))));
        }
        reply.json().path("calls").forEach(call -> Console.note("held: " + ReplyPrinter.describe(call)));
        Console.show("%d %s, %d left, %d as before already (%s)"
                .formatted(
                        report.path("undone").size(),
                        dryRun ? "to undo" : "undone",
                        report.path("left").size(),
                        report.path("asBefore").asInt(0),
                        reply.run()));
    }

    private void printStop(Reply reply, Reply.Failure failure) {
        Console.note(failure.code() + ": " + failure.message());
        reply.json()
                .path("calls")
                .forEach(call -> Console.note(Json.text(call.path("state")) + ": " + ReplyPrinter.describe(call)));
        reply.json().path("pending").forEach(call -> Console.note("waiting: " + ReplyPrinter.describe(call)));
        Console.note(hints().complete(
                        failure.code() == ErrorCode.APPROVAL_REQUIRED
                                ? "To allow it: codemode approve %s && codemode undo %s".formatted(reply.run(), run)
                                : "To carry on: codemode undo " + run));
    }

    /** A write that is rightly left alone is no failure. One whose reversal went wrong is. */
    private static int status(Reply reply) {
        if (reply.errorCode().filter(ErrorCode.APPROVAL_REQUIRED::equals).isPresent()) {
            return ExitStatus.WAITING_FOR_APPROVAL;
        }
        boolean failed = reply.result()
                .path("left")
                .valueStream()
                .anyMatch(write -> Json.text(write.path("reason")).equals("failed"));
        return reply.ok() && !failed ? ExitStatus.DONE : ExitStatus.FAILED;
    }
}
