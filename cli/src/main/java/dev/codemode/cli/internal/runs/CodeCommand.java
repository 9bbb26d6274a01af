package dev.codemode.cli.internal.runs;

import dev.codemode.cli.internal.command.RunOptions;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.RunRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "code", description = "Have a model write a script for a task, and run it. The script goes to stderr.")
public final class CodeCommand extends Subcommand {
    @Parameters(paramLabel = "TASK", arity = "1..*", description = "What to do, in plain language.")
    private List<String> words = new ArrayList<>();

    @Option(names = "--servers", split = ",", paramLabel = "NAME", description = "Show the model only these servers.")
    private List<String> servers = new ArrayList<>();

    @Option(names = "--save", paramLabel = "NAME", description = "Keep the script as a snippet, if it works.")
    private @Nullable String name;

    @Mixin
    private final RunOptions options = new RunOptions();

    @Override
    public Integer call() throws IOException {
        String task = String.join(" ", words);
        RunRequest request = RunRequest.ofTask(task, servers);
        if (name != null && options.isDryRun()) {
            throw new IllegalArgumentException(
                    "--save does not go with --dry-run, which does not show that the script works");
        }
        Codemode codemode = gateway().open();
        Hosting.of(codemode).whyNoModel().ifPresent(advice -> {
            throw new IllegalArgumentException("there is no model to write the script. " + advice);
        });
        Optional<String> saveAs = Optional.ofNullable(name);
        saveAs.ifPresent(codemode.snippets()::checkName);
        return options.run(
                this,
                options.argument().map(request::withArgument).orElse(request),
                reply -> saveAs.filter(_ -> reply.ok())
                        .map(snippet -> codemode.snippets().promote(reply, snippet, task))
                        .orElse(reply));
    }
}
