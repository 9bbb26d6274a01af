package dev.codemode.cli.internal.runs;

import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.RunOptions;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.InputFile;
import dev.codemode.runtime.Plan;
import dev.codemode.runtime.RunRequest;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "plan", description = "Run a graph of tasks, from a JSON or YAML file.")
public final class PlanCommand extends Subcommand {
    private static final int MAX_BYTES = 16_000_000;

    @Parameters(paramLabel = "FILE", description = "The plan, or - to read it from stdin.")
    private Path file = Path.of("-");

    @Option(names = "--mermaid", description = "Draw it as a Mermaid flowchart, and run nothing.")
    private boolean mermaid;

    @Option(names = "--resume", paramLabel = "RUN", description = "Reuse that run's successful calls.")
    private @Nullable String resume;

    @Mixin
    private final RunOptions options = new RunOptions();

    @Override
    public Integer call() throws IOException {
        String text = InputFile.read(file, MAX_BYTES);
        Plan plan;
        try {
            plan = Plan.parse(text);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
        if (mermaid) {
            Console.result(plan.mermaid());
            return ExitStatus.DONE;
        }
        RunRequest request = resume == null
                ? RunRequest.of(plan)
                : RunRequest.resuming(resume).withPlan(plan);
        return options.run(this, options.argument().map(request::withArgument).orElse(request));
    }
}
