package dev.codemode.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.runtime.Definitions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "types", description = "Print the tools as TypeScript declarations.")
final class TypesCommand extends Subcommand {
    @Parameters(paramLabel = "SERVER", description = "Default: all of them.")
    private List<String> servers = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write to a file rather than stdout.")
    private @Nullable Path output;

    /** A server that is down fails the command only if it was asked for by name. */
    @Override
    public Integer call() throws InterruptedException {
        Definitions.TypeFile types = gateway().open().definitions().typeFile(servers);
        types.problems().forEach(Console::problem);
        if (output == null) {
            Console.result(types.text());
        } else {
            write(output, types.text());
        }
        return servers.isEmpty() || types.problems().isEmpty() ? ExitStatus.DONE : ExitStatus.FAILED;
    }

    private static void write(Path file, String text) {
        try {
            Files.write(file, text.getBytes(UTF_8));
        } catch (IOException e) {
            String why = e instanceof NoSuchFileException ? "its folder does not exist" : e.getMessage();
            throw new IllegalArgumentException("cannot write " + file + ": " + why, e);
        }
    }
}
