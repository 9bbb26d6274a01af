package dev.codemode.cli.internal.command;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.internal.CommandHints;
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
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The options of the commands that run something. It also runs a request with them, and prints the reply. */
public final class RunOptions {
    /** That of the commands which name none. */
    public static final String USUAL_SESSION = "cli";

    @Option(names = "--arg", paramLabel = "JSON", description = "The argument.")
    private @Nullable String argument;

    @Option(names = "--json", description = "Print the whole reply, as an agent gets it but uncut.")
    private boolean json;

    @Option(
            names = "--session",
            paramLabel = "NAME",
            description = "Whose $results and running servers to use. Default: cli.")
    private String session = USUAL_SESSION;

    @Option(names = "--timeout", paramLabel = "MS", description = "Default: limits.timeoutMs.")
    private @Nullable Long timeoutMs;

    @Option(names = "--dry-run", description = "Make read-only calls, and list the others without sending them.")
    private boolean dryRun;

    public Optional<JsonNode> argument() {
        return Optional.ofNullable(argument).map(text -> parse("--arg", text));
    }

    public static JsonNode parse(String what, String json) {
        try {
            return Json.parse(json);
        } catch (JacksonException e) {
            throw new IllegalArgumentException(
                    what + " is not JSON: " + Json.describe(e) + ". A string needs its own quotes, as in '\"text\"'.",
                    e);
        }
    }

    /** Runs what {@link Operation#EVAL} makes of the values, on the server if the command names one. */
    public int run(Subcommand command, ObjectNode values) throws IOException, InterruptedException {
        return command.remoteGateway().isEmpty()
                ? run(command, Operation.request(values))
                : runRemotely(command, Operation.EVAL, values);
    }

    /** Has the server that the command names perform an operation that makes a run. */
    public int runRemotely(Subcommand command, Operation operation, ObjectNode values)
            throws IOException, InterruptedException {
        values.put("session", session).put("dry_run", dryRun).put("timeout_ms", timeoutMs);
        Gateway local = command.gateway();
        Reply reply = Reply.of(command.remoteGateway().orElseThrow().perform(operation, values, local));
        return print(new ReplyPrinter(reply, local.configuration().home(), command.hints()));
    }

    /** Prints the reply, and returns the exit status. */
    public int run(Subcommand command, RunRequest plain) throws IOException {
        return run(command, plain, UnaryOperator.identity());
    }

    public String session() {
        return session;
    }

    public boolean isDryRun() {
        return dryRun;
    }

    /** The last step can still use the gateway. */
    public int run(Subcommand command, RunRequest plain, UnaryOperator<Reply> lastStep) throws IOException {
        Codemode codemode = command.gateway().open();
        CommandHints hints = command.hints();
        RunRequest request = plain.withSession(session)
                .withDryRun(dryRun)
                .withApprover(new TerminalApprover())
                .withClient(
                        new TerminalClient(run -> hints.complete("codemode eval --resume " + run + sessionOption())));
        codemode.warmUp();
        Reply reply = lastStep.apply(codemode.run(timeoutMs == null ? request : request.withTimeoutMs(timeoutMs)));
        // Closed here and not on exit, when the search model's own shutdown would run at the same time.
        codemode.close();
        return print(new ReplyPrinter(reply, codemode.home(), hints));
    }

    private String sessionOption() {
        return session.equals(USUAL_SESSION) ? "" : " --session " + CommandHints.quoted(session);
    }

    private int print(ReplyPrinter printer) throws IOException {
        if (json) {
            printer.printJson();
        } else {
            printer.printForPerson();
        }
        return printer.reply()
                .errorCode()
                .map(code -> code == ErrorCode.APPROVAL_REQUIRED ? ExitStatus.WAITING_FOR_APPROVAL : ExitStatus.FAILED)
                .orElse(ExitStatus.DONE);
    }
}
