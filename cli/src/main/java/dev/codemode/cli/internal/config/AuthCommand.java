package dev.codemode.cli.internal.config;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.internal.Platform;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Invocation;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Servers;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(name = "auth", description = "Log in to a server with OAuth.")
public final class AuthCommand extends Subcommand {
    @Parameters(paramLabel = "SERVER", description = "A configured server; see codemode list.")
    private String name = "";

    @Option(
            names = "--no-browser",
            description = "Only print the address to visit. Otherwise $BROWSER or the system's opens it.")
    private boolean noBrowser;

    @Option(names = "--logout", description = "Forget the server's tokens instead.")
    private boolean logout;

    @Override
    public Integer call() throws InterruptedException {
        Codemode codemode = gateway().open();
        Servers servers = codemode.servers();
        try {
            if (logout) {
                servers.logOut(name);
                Console.show("Logged out of " + name);
                return ExitStatus.DONE;
            }
            servers.logIn(name, this::visit, warning -> Console.problem("warning: " + warning));
        } catch (SourceException e) {
            Console.problem(codemode.redact(name + ": " + e.getMessage()));
            return ExitStatus.FAILED;
        }
        JsonNode test = servers.test(List.of(name)).path(0);
        if (test.has("error")) {
            Console.problem("logged in, but %s still fails: %s".formatted(name, Json.text(test.path("error"))));
            return ExitStatus.FAILED;
        }
        Console.show(
                "Logged in to " + name + (test.has("tools") ? ", which has " + test.path("tools") + " tools" : ""));
        return ExitStatus.DONE;
    }

    /** The browser is a command line, and the address stays one argument whatever the server put in it. */
    private void visit(URI page) {
        Console.note("To log in, visit this in a browser on this machine:\n" + page);
        Optional<String> browser = Optional.ofNullable(System.getenv("BROWSER"))
                .filter(command -> !command.isBlank())
                .or(() -> Optional.of(Invocation.current())
                        .filter(Invocation::hasTerminal)
                        .map(_ -> Platform.browserOpener()));
        if (!noBrowser && browser.isPresent()) {
            try {
                new ProcessBuilder("sh", "-c", browser.get() + " \"$1\"", "sh", page.toString())
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start();
            } catch (IOException e) {
                Console.problem("warning: cannot open a browser: " + e.getMessage());
            }
        }
    }
}
