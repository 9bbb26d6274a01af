package dev.codemode.cli.internal.runs;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.RemoteOptions;
import dev.codemode.cli.internal.command.RunOptions;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.InputFile;
import dev.codemode.sandbox.Limit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ObjectNode;

@Command(name = "eval", description = "Run a script and print its result.")
public final class EvalCommand extends Subcommand implements RemoteOptions.Holder {
    @Parameters(arity = "0..*", paramLabel = "CODE", description = "The script, or - to read it from stdin.")
    private List<String> words = new ArrayList<>();

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "Read the script from a file.")
    private @Nullable Path file;

    @Option(
            names = "--resume",
            paramLabel = "RUN",
            description = "Reuse that run's successful calls, and its script unless one is given.")
    private @Nullable String resume;

    @Option(names = "--reread", description = "With --resume: go on with what the reads give now.")
    private boolean reread;

    @Option(names = "--intent", paramLabel = "TEXT", description = "One line on what the script is for.")
    private @Nullable String intent;

    @Mixin
    private final RunOptions options = new RunOptions();

    @Mixin
    private final RemoteOptions remote = new RemoteOptions();

    @Override
    public RemoteOptions remote() {
        return remote;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Optional<String> code = code();
        if (code.isEmpty() && resume == null) {
            throw new IllegalArgumentException("eval needs a script: CODE, -f FILE, or - for stdin");
        }
        if (reread && resume == null) {
            throw new IllegalArgumentException("--reread goes only with --resume");
        }
        ObjectNode values = Json.object().put("code", code.orElse("")).put("resume", resume);
        // A server of an earlier release refuses a parameter that it does not know.
        if (reread) {
            values.put("reread", true);
        }
        if (intent != null) {
            values.put("intent", intent);
        }
        options.argument().ifPresent(argument -> values.set("arg", argument));
        return options.run(this, values);
    }

    private Optional<String> code() {
        words.stream()
                .filter(word -> word.matches("--[a-z][\\w-]*(=.*)?"))
                .findFirst()
                .ifPresent(option -> {
                    throw new IllegalArgumentException("eval has no option " + option + "; see codemode eval --help");
                });
        if (words.size() + (file == null ? 0 : 1) > 1) {
            throw new IllegalArgumentException("eval takes one script: quote it, and give either CODE or -f FILE");
        }
        if (file == null && !words.equals(List.of("-"))) {
            return words.stream().findFirst();
        }
        return Optional.of(InputFile.read(file == null ? Path.of("-") : file, Limit.CODE_CHARS.max()));
    }
}
