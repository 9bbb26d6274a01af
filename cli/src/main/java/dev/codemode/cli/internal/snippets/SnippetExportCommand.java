package dev.codemode.cli.internal.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.console.Operation;
import dev.codemode.runtime.Snippets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write snippets as .js or .ts files, or one of them to stdout.")
final class SnippetExportCommand extends Subcommand {
    @Parameters(paramLabel = "NAME", description = "Default: all. A last word with a slash in it is the folder.")
    private List<String> words = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            description = "Files of the same names are replaced.")
    private @Nullable Path output;

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<String> names = new ArrayList<>(words);
        Path folder = output == null && !names.isEmpty() && !names.getLast().matches("[\\w-]+")
                ? Path.of(names.removeLast())
                : output;
        if (folder == null && names.size() != 1) {
            throw new IllegalArgumentException("name one snippet, or give a folder with --output");
        }
        List<Snippets.Export> exports = files(this, names);
        if (exports.isEmpty()) {
            Console.note("No snippets yet.");
        }
        for (Snippets.Export export : exports) {
            if (folder == null) {
                Console.result(export.source());
            } else {
                Console.show(write(folder, export).toString());
            }
        }
        return ExitStatus.DONE;
    }

    /** The names may come from a server, and must not lead out of a folder. */
    static List<Snippets.Export> files(Subcommand command, List<String> names)
            throws IOException, InterruptedException {
        return command.perform(
                        Operation.EXPORT, Json.object().put("names", names.isEmpty() ? null : String.join(",", names)))
                .valueStream()
                .map(file -> new Snippets.Export(
                        Json.text(file.path("fileName")).replaceAll("[^\\w.-]", "_"), Json.text(file.path("source"))))
                .toList();
    }

    private static Path write(Path folder, Snippets.Export export) {
        try {
            return Files.writeString(Files.createDirectories(folder).resolve(export.fileName()), export.source());
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot write to " + folder + ": " + e.getMessage(), e);
        }
    }
}
