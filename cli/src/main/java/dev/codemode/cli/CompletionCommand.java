package dev.codemode.cli;

import dev.codemode.cli.internal.terminal.Console;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        description = "Print completion for bash and zsh.",
        footer = {"", "  source <(codemode completion)"})
final class CompletionCommand implements Runnable {
    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        Console.result(AutoComplete.bash(
                "codemode", Objects.requireNonNull(spec).root().commandLine()));
    }
}
