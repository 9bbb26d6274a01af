package dev.codemode.runtime.internal.agent;

import com.knuddels.jtokkit.Encodings;
import com.knuddels.jtokkit.api.Encoding;
import com.knuddels.jtokkit.api.EncodingType;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.Tool;
import dev.codemode.runtime.internal.tools.Definitions;
import dev.codemode.typegen.Declarations;
import dev.codemode.typegen.ShortDeclarations;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Counts what tools cost a model's context, with a real tokenizer. */
public final class TokenCosts {
    private final Encoding tokenizer = Encodings.newLazyEncodingRegistry().getEncoding(EncodingType.O200K_BASE);
    private final IdentityHashMap<JsonNode, Integer> byDefinition = new IdentityHashMap<>();

    private TokenCosts() {}

    public static JsonNode of(
            List<Server> servers, List<ToolDefinition> gatewayTools, String instructions, int declarationChars) {
        TokenCosts costs = new TokenCosts();
        ObjectNode report = Json.object();
        ArrayNode tools = report.putArray("tools");
        long direct = 0;
        int declared = 0;
        for (Server server : servers) {
            declared += costs.count(Declarations.of(server));
            int frame = costs.count(Declarations.of(new Server(server.name(), "", List.of())));
            for (NamedTool tool : server.tools()) {
                int tokens = costs.listed(tool.tool());
                direct += tokens;
                String alone = new ShortDeclarations(false)
                        .of(new Server(server.name(), "", List.of(tool)), _ -> declarationChars);
                tools.add(Definitions.describe(tool)
                        .put("tokens", tokens)
                        .put("declaredTokens", costs.count(alone) - frame));
            }
        }
        int gateway = costs.count(instructions)
                + gatewayTools.stream()
                        .mapToInt(tool -> costs.count(Json.write(tool.toMcp())))
                        .sum();
        return report.put("directTokens", direct)
                .put("declaredTokens", declared)
                .put("gatewayTokens", gateway);
    }

    /** An API's operations share their definitions, which would take minutes to count again for each. */
    private int listed(Tool tool) {
        ObjectNode entry = tool.toMcp().without("annotations");
        int tokens = 0;
        for (String key : List.of("inputSchema", "outputSchema")) {
            if (entry.path(key).path("$defs") instanceof ObjectNode definitions) {
                for (Map.Entry<String, JsonNode> definition : definitions.properties()) {
                    tokens += byDefinition.computeIfAbsent(
                            definition.getValue(),
                            schema -> count(Json.quote(definition.getKey()) + ":" + Json.write(schema)));
                }
                entry.set(key, Json.object().setAll(entry.path(key).asObject()).set("$defs", Json.object()));
            }
        }
        return tokens + count(Json.write(entry));
    }

    private int count(String text) {
        return tokenizer.countTokensOrdinary(text);
    }
}
