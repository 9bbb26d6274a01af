package dev.codemode.cli.internal.runs;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.RemoteOptions;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.console.Operation;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(name = "audit", description = "Print who called and approved what, oldest first, as lines of JSON.")
public final class AuditCommand extends Subcommand implements RemoteOptions.Holder {
    @Mixin
    private final RemoteOptions remote = new RemoteOptions();

    @Option(names = "--since", paramLabel = "TIME", description = "Like 2027-01-05 or 2027-01-05T09:00:00Z.")
    private @Nullable String since;

    @Option(names = "--until", paramLabel = "TIME", description = "The first time that is left out.")
    private @Nullable String until;

    @Option(names = "--user", paramLabel = "USER", description = "Only what this user did.")
    private @Nullable String user;

    @Override
    public RemoteOptions remote() {
        return remote;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Optional<String> next = Optional.empty();
        do {
            JsonNode page = perform(
                    Operation.AUDIT,
                    Json.object()
                            .put("since", since)
                            .put("until", until)
                            .put("user", user)
                            .put("after", next.orElse(null)));
            page.path("entries").forEach(entry -> Console.result(Json.write(entry)));
            next = page.path("next").stringValueOpt();
        } while (next.isPresent());
        return ExitStatus.DONE;
    }
}
