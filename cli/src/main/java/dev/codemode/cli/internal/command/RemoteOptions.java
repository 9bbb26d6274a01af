package dev.codemode.cli.internal.command;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that send a command to a team server, in place of a gateway of its own. */
public final class RemoteOptions {
    @Option(names = "--remote", paramLabel = "URL", scope = ScopeType.INHERIT, description = "Do it on that server.")
    private @Nullable String url;

    @Option(
            names = "--token",
            paramLabel = "TOKEN",
            scope = ScopeType.INHERIT,
            description = "For --remote. Default: $CODEMODE_TOKEN, which other users of the machine cannot see.")
    private @Nullable String token;

    Optional<RemoteGateway> gateway() {
        if (url == null && token != null) {
            throw new IllegalArgumentException("--token goes with --remote");
        }
        return Optional.ofNullable(url)
                .map(address -> new RemoteGateway(
                        address,
                        Optional.ofNullable(token)
                                .or(() -> Optional.ofNullable(System.getenv("CODEMODE_TOKEN")))
                                .filter(given -> !given.isBlank())));
    }

    /** For a command that can be sent there, or whose subcommands can. */
    public interface Holder {
        RemoteOptions remote();
    }
}
