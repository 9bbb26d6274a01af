package dev.codemode.typegen;

import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.Tool;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** Keeps declarations with learned result types smaller than the plain schemas that they stand in for. */
final class ResultBudget {
    /** Declarations this short cost less than the further request that leaving a type out would cause. */
    private static final int ALWAYS_ALLOWED_TOKENS = 1000;

    /** Both sizes are estimates, and their ratio is off by a few percent. */
    private static final double SHARE_OF_ESTIMATE = 0.95;

    private static final int LARGE_SCHEMA_VALUES = 1000;

    private ResultBudget() {}

    /** The identifiers of the tools whose learned types do not fit. A tool that is declared alone keeps its type. */
    static Set<String> leftOut(Server server) {
        List<NamedTool> learned = server.tools().stream()
                .filter(named -> named.tool().hasObservedResult())
                .toList();
        if (learned.isEmpty() || server.tools().size() == 1) {
            return Set.of();
        }
        // A large schema would outweigh all the others, and is abridged wherever room matters.
        Server small = server.only(named -> !isLarge(named.tool()));
        int declared = Text.estimateTokens(new Namespace(false, identifiers(learned)).whole(small, ""));
        return identifiers(exceeding(learned, allowance(small) - declared));
    }

    private static boolean isLarge(Tool tool) {
        JsonNode output = tool.outputSchema();
        int left = valuesLeft(tool.inputSchema(), LARGE_SCHEMA_VALUES);
        return (output == null || tool.hasObservedResult() ? left : valuesLeft(output, left)) < 0;
    }

    private static int valuesLeft(JsonNode node, int allowed) {
        int left = allowed - 1;
        for (Iterator<JsonNode> members = node.iterator(); left >= 0 && members.hasNext(); ) {
            left = valuesLeft(members.next(), left);
        }
        return left;
    }

    private static Set<String> identifiers(List<NamedTool> tools) {
        return tools.stream().map(NamedTool::identifier).collect(toSet());
    }

    /** The tokens that the server's declarations may take. */
    private static int allowance(Server server) {
        int plain = Text.estimateTokens(server.instructions());
        for (NamedTool named : server.tools()) {
            plain += Text.estimateTokens(Json.write(named.tool()
                    .toMcp()
                    .without(
                            named.tool().hasObservedResult()
                                    ? List.of("annotations", "outputSchema")
                                    : List.of("annotations"))));
        }
        return Math.max(ALWAYS_ALLOWED_TOKENS, (int) (plain * SHARE_OF_ESTIMATE));
    }

    /** The tools whose learned types do not fit. Earlier tools go first, since a search has its best hit first. */
    private static List<NamedTool> exceeding(List<NamedTool> tools, int tokens) {
        List<NamedTool> left = new ArrayList<>();
        Set<String> paidFor = new HashSet<>();
        int room = tokens;
        for (NamedTool named : tools) {
            Type result = Signature.of(List.of(named), Set.of()).getFirst().result();
            Aliases aliases = Aliases.of(List.of(result));
            String type = TypeWriter.write(aliases.resolve(result), "");
            List<String> definitions = aliases.declared().stream()
                    .map(Alias::declaration)
                    .filter(definition -> !paidFor.contains(definition))
                    .toList();
            int cost = Text.estimateTokens(type + String.join("", definitions));
            if (cost <= room || cost <= Text.estimateTokens("string[]")) {
                room -= cost;
                paidFor.addAll(definitions);
            } else {
                left.add(named);
            }
        }
        return left;
    }
}
