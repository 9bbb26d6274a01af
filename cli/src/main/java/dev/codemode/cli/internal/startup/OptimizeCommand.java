package dev.codemode.cli.internal.startup;

import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
        name = "optimize",
        description = "Make the caches that speed up starting now. Otherwise they are made in the background.")
public final class OptimizeCommand extends Subcommand {
    @Override
    public Integer call() throws IOException, InterruptedException {
        StartupCache.configured()
                .orElseThrow(() ->
                        new IllegalArgumentException("the caches are off, since CODEMODE_CACHE is set to nothing"))
                .build(true);
        Console.show("The start-up caches are ready.");
        return ExitStatus.DONE;
    }
}
