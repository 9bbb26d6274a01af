package dev.codemode.runtime.internal.agent;

import com.knuddels.jtokkit.Encodings;
import com.knuddels.jtokkit.api.Encoding;
import com.knuddels.jtokkit.api.EncodingType;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.runtime.internal.tools.Definitions;
import dev.codemode.typegen.Declarations;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Counts what tools cost a model's context, with a real tokenizer. */
public final class TokenCosts {
    private TokenCosts() {}

    public static JsonNode of(List<Server> servers, List<ToolDefinition> gatewayTools, String instructions) {
        Encoding tokenizer = Encodings.newLazyEncodingRegistry().getEncoding(EncodingType.O200K_BASE);
        ObjectNode report = Json.object();
        ArrayNode tools = report.putArray("tools");
        int direct = 0;
        int declared = 0;
        for (Server server : servers) {
            declared += tokenizer.countTokensOrdinary(Declarations.of(server));
            int frame = tokenizer.countTokensOrdinary(Declarations.of(new Server(server.name(), "", List.of())));
            for (NamedTool tool : server.tools()) {
                int tokens = tokenizer.countTokensOrdinary(
                        Json.write(tool.tool().toMcp().without("annotations")));
                direct += tokens;
                tools.add(Definitions.describe(tool)
                        .put("tokens", tokens)
                        .put("declaredTokens", tokenizer.countTokensOrdinary(Declarations.of(tool)) - frame));
            }
        }
        int gateway = tokenizer.countTokensOrdinary(instructions)
                + gatewayTools.stream()
                        .mapToInt(tool -> tokenizer.countTokensOrdinary(Json.write(tool.toMcp())))
                        .sum();
        return report.put("directTokens", direct)
                .put("declaredTokens", declared)
                .put("gatewayTokens", gateway);
    }
}
