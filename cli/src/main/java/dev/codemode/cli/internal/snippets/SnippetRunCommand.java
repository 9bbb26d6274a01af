package dev.codemode.cli.internal.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.RunOptions;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.console.Operation;
import dev.codemode.runtime.Snippets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Unmatched;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(name = "run", description = "Run a snippet. Its parameters are options: see run NAME --help.")
public final class SnippetRunCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "A snippet; see snippets list.")
    private String name = "";

    @Mixin
    private final RunOptions options = new RunOptions();

    @Unmatched
    private List<String> flags = new ArrayList<>();

    public boolean namesSnippet() {
        return !name.isEmpty();
    }

    public int printHelp() throws IOException, InterruptedException {
        Console.show(new SchemaFlags(snippet()).help());
        return ExitStatus.DONE;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!(options.argument().orElseGet(Json::object) instanceof ObjectNode argument)) {
            throw new IllegalArgumentException("--arg must be a JSON object");
        }
        JsonNode snippet = snippet();
        new SchemaFlags(snippet).readInto(argument, flags);
        return options.run(
                this,
                Json.object()
                        .put("code", Snippets.script(Json.text(snippet.path("name"))))
                        .set("arg", argument));
    }

    private JsonNode snippet() throws IOException, InterruptedException {
        return perform(Operation.SHOW_SNIPPET, Json.object().put("name", name).put("brief", true));
    }
}
