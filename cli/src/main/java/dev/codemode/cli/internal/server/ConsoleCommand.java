package dev.codemode.cli.internal.server;

import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Browser;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.console.LocalConsole;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "console", description = "Open the web console for this home, until Ctrl-C.")
public final class ConsoleCommand extends Subcommand {
    @Option(names = "--port", paramLabel = "N", description = "On 127.0.0.1. Default: any free one.")
    private int port;

    @Option(names = "--no-browser", description = "Only print the link. Otherwise $BROWSER or the system's opens it.")
    private boolean noBrowser;

    @Override
    public Integer call() throws InterruptedException {
        if (port < 0 || port > 65_535) {
            throw new IllegalArgumentException("--port must be a number from 0 to 65535, not " + port);
        }
        Codemode codemode = gateway().open();
        // One that cannot reach its database should say so, and not start.
        var _ = Hosting.of(codemode).cluster();
        try (LocalConsole console = new LocalConsole(
                codemode, port, link -> Console.note("That link is used. For another browser: " + link))) {
            gateway().beforeClosing(console::close);
            Console.note("The console is at this link, which works once. Ctrl-C stops it.");
            Console.result(console.link().toString());
            if (!noBrowser) {
                Browser.open(console.link());
            }
            console.join();
        }
        return ExitStatus.DONE;
    }
}
