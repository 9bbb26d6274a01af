package dev.codemode.cli.internal.command;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.terminal.ReplyPrinter;
import dev.codemode.cli.internal.terminal.TerminalApprover;
import dev.codemode.cli.internal.terminal.TerminalClient;
import dev.codemode.console.Operation;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import dev.codemode.sandbox.ErrorCode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The options of the commands that run something. It also runs a request with them, and prints the reply. */
public final class RunOptions {
    @Option(names = "--arg", paramLabel = "JSON", description = "The argument.")
    private @Nullable String argument;

    @Option(names = "--json", description = "Print the whole reply, as an agent gets it but uncut.")
    private boolean json;

    @Option(names = "--session", paramLabel = "NAME", description = "Whose $results to use. Default: cli.")
    private String session = "cli";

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
        Optional<RemoteGateway> remote = command.remoteGateway();
        if (remote.isEmpty()) {
            return run(command.gateway().open(), Operation.request(values));
        }
        values.put("session", session).put("dry_run", dryRun).put("timeout_ms", timeoutMs);
        return print(
                Reply.of(remote.get().perform(Operation.EVAL, values)),
                command.gateway().configuration().home());
    }

    /** Prints the reply, and returns the exit status. */
    public int run(Codemode codemode, RunRequest plain) throws IOException {
        return run(codemode, plain, UnaryOperator.identity());
    }

    public boolean isDryRun() {
        return dryRun;
    }

    /** The last step can still use the gateway. */
    public int run(Codemode codemode, RunRequest plain, UnaryOperator<Reply> lastStep) throws IOException {
        RunRequest request = plain.withSession(session)
                .withDryRun(dryRun)
                .withApprover(new TerminalApprover())
                .withClient(new TerminalClient());
        codemode.warmUp();
        Reply reply = lastStep.apply(codemode.run(timeoutMs == null ? request : request.withTimeoutMs(timeoutMs)));
        // Closed here and not on exit, when the search model's own shutdown would run at the same time.
        codemode.close();
        return print(reply, codemode.home());
    }

    private int print(Reply reply, Path home) throws IOException {
        ReplyPrinter printer = new ReplyPrinter(reply, home);
        if (json) {
            printer.printJson();
        } else {
            printer.printForPerson();
        }
        return reply.errorCode()
                .map(code -> code == ErrorCode.APPROVAL_REQUIRED ? ExitStatus.WAITING_FOR_APPROVAL : ExitStatus.FAILED)
                .orElse(ExitStatus.DONE);
    }
}
