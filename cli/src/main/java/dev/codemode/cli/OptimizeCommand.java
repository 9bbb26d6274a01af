package dev.codemode.cli;

import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
        name = "optimize",
        description = "Make the caches that speed up starting now. Otherwise they are made in the background.")
final class OptimizeCommand extends Subcommand {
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
