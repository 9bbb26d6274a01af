package dev.codemode.cli.internal.tools;

import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Discovery;
import java.util.LinkedHashSet;
import java.util.Set;
import picocli.CommandLine.Option;

/** A command that reads the catalogue of tools. */
abstract class CatalogueCommand extends Subcommand {
    @Option(names = "--refresh", description = "Ask the servers for their tools, rather than using the stored lists.")
    private boolean refresh;

    private final Set<String> problems = new LinkedHashSet<>();

    /** Returns whether the command was about servers by name; only then does one that is down make it fail. */
    abstract boolean run(Codemode codemode, Discovery discovery) throws InterruptedException;

    /** Throws {@link IllegalArgumentException} for options that do not go together. */
    void checkOptions() {}

    @Override
    public final Integer call() throws InterruptedException {
        checkOptions();
        // Closed here and not on exit, when the search model's own shutdown would run at the same time.
        try (Codemode codemode = gateway().open()) {
            Discovery discovery = codemode.discovery(problems::add);
            if (refresh) {
                discovery.refresh();
            }
            boolean namedServers = run(codemode, discovery);
            problems.forEach(Console::problem);
            return namedServers && !problems.isEmpty() ? ExitStatus.FAILED : ExitStatus.DONE;
        }
    }
}
