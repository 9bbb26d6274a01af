package dev.codemode.cli.internal.server;

import dev.codemode.catalog.Identifiers;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Gateway;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Invocation;
import dev.codemode.runtime.Codemode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Serve MCP clients. Over HTTP, also the console, REST, jobs and triggers.")
public final class ServeCommand extends Subcommand {
    private static final int DEFAULT_PORT = 3000;

    @Option(names = "--transport", paramLabel = "stdio|http", description = "Default: $MCP_TRANSPORT, then stdio.")
    private @Nullable String transport;

    @Option(names = "--http", description = "The same as --transport http.")
    private boolean http;

    @Option(
            names = "--host",
            paramLabel = "HOST",
            description = "For HTTP. Default: 127.0.0.1. Beyond loopback it needs codemode.auth.")
    private @Nullable String host;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "For HTTP; 0 is any free one. Default: $MCP_PORT, then 3000.")
    private @Nullable String port;

    @Option(
            names = "--servers",
            split = ",",
            paramLabel = "NAME",
            description = "Serve only these servers, and those of --tags.")
    private List<String> servers = new ArrayList<>();

    @Option(
            names = "--tags",
            split = ",",
            paramLabel = "TAG",
            description = "Serve only the servers that have one of these tags.")
    private List<String> tags = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        return serve(gateway());
    }

    public int serve(Gateway gateway) throws IOException, InterruptedException {
        OptionalInt httpPort = usesHttp() ? OptionalInt.of(port()) : OptionalInt.empty();
        // Whatever a library may print must not get into the protocol.
        System.setOut(System.err);
        UnaryOperator<Codemode.Builder> options = builder -> builder.keepWarm().only(servers, tags);
        if (httpPort.isPresent()) {
            TeamServer.serve(gateway, options, Objects.requireNonNullElse(host, "127.0.0.1"), httpPort.getAsInt());
            return ExitStatus.DONE;
        }
        try (Codemode codemode = gateway.open(options)) {
            codemode.warmUp();
            codemode.practise();
            gateway.placement().serve(codemode);
        }
        return ExitStatus.DONE;
    }

    private boolean usesHttp() {
        String chosen = Optional.ofNullable(transport)
                .or(() -> Optional.of("http").filter(_ -> http))
                .or(() -> Invocation.current().variable("MCP_TRANSPORT"))
                .orElse(host == null && port == null ? "stdio" : "http");
        boolean isHttp = Identifiers.fold(chosen).matches("(streamable)?http");
        if (!isHttp && !chosen.equalsIgnoreCase("stdio")) {
            throw new IllegalArgumentException("%s must be stdio or http, not %s"
                    .formatted(transport == null ? "MCP_TRANSPORT" : "--transport", chosen));
        }
        if (!isHttp && transport != null && (http || host != null || port != null)) {
            throw new IllegalArgumentException("--transport stdio does not go with --http, --host or --port");
        }
        return isHttp;
    }

    private int port() {
        String chosen = Optional.ofNullable(port)
                .or(() -> Invocation.current().variable("MCP_PORT"))
                .orElse(String.valueOf(DEFAULT_PORT));
        if (!chosen.matches("\\d{1,5}") || Integer.parseInt(chosen) > 65_535) {
            throw new IllegalArgumentException("%s must be a number from 0 to 65535, not %s"
                    .formatted(port == null ? "MCP_PORT" : "--port", chosen));
        }
        return Integer.parseInt(chosen);
    }
}
