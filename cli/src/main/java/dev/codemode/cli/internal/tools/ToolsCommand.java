package dev.codemode.cli.internal.tools;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Table;
import dev.codemode.console.Operation;
import dev.codemode.runtime.ToolFormat;
import dev.codemode.sandbox.Question;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(name = "tools", description = "List the tools with what they cost in tokens, and what the gateway saves.")
public final class ToolsCommand extends CatalogueCommand {
    @Parameters(paramLabel = "SERVER", description = "Default: all of them.")
    private List<String> servers = new ArrayList<>();

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Option(
            names = "--format",
            paramLabel = "openai|anthropic|gemini",
            description = "Print the tools as that API's definitions instead.")
    private @Nullable ToolFormat format;

    @Option(names = "--gateway", description = "With --format: the gateway's own tools, in place of the servers'.")
    private boolean own;

    @Override
    Question question() {
        if (own && format == null) {
            throw new IllegalArgumentException("--gateway needs --format openai, anthropic or gemini");
        }
        return new Question(
                        Operation.LIST_TOOLS,
                        Json.object()
                                .put("format", format == null ? null : format.name())
                                .put("gateway", own))
                .about(servers);
    }

    @Override
    void print(JsonNode report) {
        if (json || format != null) {
            Console.result(Json.write(report));
        } else {
            printTable(report);
        }
    }

    private static void printTable(JsonNode report) {
        Table table = new Table("TOOL", "TOKENS", "DECLARED", "DESCRIPTION");
        report.path("tools")
                .forEach(tool -> table.add(
                        Json.text(tool.path("path")),
                        tool.path("tokens"),
                        tool.path("declaredTokens"),
                        Table.summary(Json.text(tool.path("description")))));
        table.print();
        int direct = report.path("directTokens").intValue();
        int gateway = report.path("gatewayTokens").intValue();
        String saving =
                gateway < direct ? "a saving of %d%%".formatted(100L * (direct - gateway) / direct) : "no saving";
        Console.show("\nListed directly, these %d tools take %d tokens. The gateway lists %d: %s."
                .formatted(report.path("tools").size(), direct, gateway, saving));
    }
}
