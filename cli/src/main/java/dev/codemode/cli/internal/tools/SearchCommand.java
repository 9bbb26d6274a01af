package dev.codemode.cli.internal.tools;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Table;
import dev.codemode.console.Operation;
import dev.codemode.runtime.Discovery;
import dev.codemode.sandbox.Question;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(name = "search", description = "Find tools by what they do.")
public final class SearchCommand extends CatalogueCommand {
    private static final int BAR_CHARS = 30;

    @Parameters(
            paramLabel = "QUERY",
            arity = "0..*",
            description = "What the tool should do. With --wait it may be left out.")
    private List<String> words = new ArrayList<>();

    @Option(names = "--limit", paramLabel = "N", description = "Default: 10.")
    private int limit = 10;

    @Option(names = "--wait", description = "First compute the vectors that searching by meaning needs.")
    private boolean waitForVectors;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    private int shownChars = -1;

    @Override
    Question question() {
        if (limit < 1 || (query().isBlank() && !waitForVectors)) {
            throw new IllegalArgumentException(limit < 1 ? "--limit must be at least 1" : "search needs a query");
        }
        return new Question(
                Operation.SEARCH_TOOLS,
                Json.object().put("query", query()).put("limit", limit).put("wait", waitForVectors));
    }

    @Override
    void prepare(Discovery discovery) throws InterruptedException {
        boolean ready = waitForVectors && discovery.awaitVectors(this::showProgress);
        if (shownChars >= 0) {
            Console.progress(ready ? "#".repeat(BAR_CHARS) : "", true);
        }
    }

    @Override
    void print(JsonNode hits) {
        if (json) {
            Console.result(Json.write(hits));
        } else if (!hits.isEmpty()) {
            printTable(hits);
        } else if (!query().isBlank()) {
            Console.note("No tool matches.");
        }
    }

    private String query() {
        return String.join(" ", words);
    }

    private void showProgress(int done, int total) {
        int chars = BAR_CHARS * done / total;
        if (chars > shownChars) {
            shownChars = chars;
            Console.progress(
                    "%s%s %d/%d".formatted("#".repeat(chars), ".".repeat(BAR_CHARS - chars), done, total), false);
        }
    }

    private static void printTable(JsonNode hits) {
        Table table = new Table("TOOL", "DESCRIPTION");
        for (JsonNode hit : hits) {
            table.add(Json.text(hit.path("path")), Table.summary(Json.text(hit.path("description"))));
            if (hit.has("related")) {
                table.add(
                        "",
                        "often used with "
                                + hit.path("related")
                                        .valueStream()
                                        .map(Json::text)
                                        .collect(Collectors.joining(", ")));
            }
        }
        table.print();
    }
}
