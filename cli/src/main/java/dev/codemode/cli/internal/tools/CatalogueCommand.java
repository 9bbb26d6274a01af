package dev.codemode.cli.internal.tools;

import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.RemoteOptions;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.console.Operation;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Discovery;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A command that reads the catalogue of tools. */
abstract class CatalogueCommand extends Subcommand implements RemoteOptions.Holder {
    @Option(names = "--refresh", description = "Ask the servers for their tools, rather than using the stored lists.")
    private boolean refresh;

    @Mixin
    private final RemoteOptions remote = new RemoteOptions();

    /** Asks one of the operations on tools. Throws {@link IllegalArgumentException} for options that do not go together. */
    abstract Question question();

    abstract void print(JsonNode result);

    /** What has to be done first by a gateway in this process. */
    void prepare(Discovery discovery) throws InterruptedException {}

    record Question(Operation operation, ObjectNode values) {
        Question about(List<String> servers) {
            servers.forEach(values.putArray("servers")::add);
            return this;
        }
    }

    @Override
    public final RemoteOptions remote() {
        return remote;
    }

    @Override
    public final Integer call() throws IOException, InterruptedException {
        Question question = question();
        if (refresh && remoteGateway().isPresent()) {
            throw new IllegalArgumentException("--refresh does not go with --remote: that server keeps its own lists");
        }
        JsonNode answer =
                remoteGateway().isPresent() ? perform(question.operation(), question.values()) : askHere(question);
        print(answer.path("result"));
        answer.path("problems").forEach(problem -> Console.problem(problem.stringValue()));
        // A server that is down makes the command fail only if it was asked about by name.
        return question.values().path("servers").isEmpty()
                        || answer.path("problems").isEmpty()
                ? ExitStatus.DONE
                : ExitStatus.FAILED;
    }

    private JsonNode askHere(Question question) throws IOException, InterruptedException {
        // Closed here and not on exit, when the search model's own shutdown would run at the same time.
        try (Codemode codemode = gateway().open()) {
            Discovery discovery = codemode.discovery(_ -> {});
            if (refresh) {
                discovery.refresh();
            }
            prepare(discovery);
            return perform(question.operation(), question.values());
        }
    }
}
