package dev.codemode.typegen;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** Keeps declarations with learned result types smaller than the plain schemas that they stand in for. */
final class ResultBudget {
    /** Declarations this short cost less than the further request that leaving a type out would cause. */
    private static final int ALWAYS_ALLOWED_TOKENS = 1000;

    /** Both sizes are estimates, and their ratio is off by a few percent. */
    private static final double SHARE_OF_ESTIMATE = 0.95;

    private ResultBudget() {}

    /** The tokens that the server's declarations may take. */
    static int of(Server server) {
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
    static List<NamedTool> exceeding(List<NamedTool> tools, int tokens) {
        List<NamedTool> left = new ArrayList<>();
        Set<String> paidFor = new HashSet<>();
        int room = tokens;
        for (NamedTool named : tools) {
            JsonNode schema = named.tool().outputSchema();
            if (schema == null || !named.tool().hasObservedResult()) {
                continue;
            }
            Aliases aliases = new Aliases();
            String type = TypeWriter.write(new SchemaReader(schema, aliases, true).read(schema), "");
            List<String> definitions = aliases.all().stream()
                    .map(Aliases.Alias::declaration)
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
