package dev.codemode.cli.internal.config;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Browser;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Servers;
import java.net.URI;
import java.util.List;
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

    private void visit(URI page) {
        Console.note("To log in, visit this in a browser on this machine:\n" + page);
        if (!noBrowser) {
            Browser.open(page);
        }
    }
}
