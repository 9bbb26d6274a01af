package dev.codemode.cli.internal.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Invocation;
import dev.codemode.console.Operation;
import dev.codemode.sandbox.Question;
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
import tools.jackson.databind.JsonNode;

@Command(
        name = "types",
        description = "Print a TypeScript file that declares the tools and all else that a script has.")
public final class TypesCommand extends CatalogueCommand {
    @Parameters(paramLabel = "SERVER", description = "Default: all of them.")
    private List<String> servers = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write to a file rather than stdout.")
    private @Nullable Path output;

    @Override
    Question question() {
        return new Question(Operation.DECLARE_TOOLS, Json.object()).about(servers);
    }

    @Override
    void print(JsonNode types) {
        if (output == null) {
            Console.result(types.stringValue());
        } else {
            write(output, types.stringValue());
        }
    }

    private static void write(Path file, String text) {
        try {
            Files.write(Invocation.current().directory().resolve(file), text.getBytes(UTF_8));
        } catch (IOException e) {
            String why = e instanceof NoSuchFileException ? "its folder does not exist" : e.getMessage();
            throw new IllegalArgumentException("cannot write " + file + ": " + why, e);
        }
    }
}
