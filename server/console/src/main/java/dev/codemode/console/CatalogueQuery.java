package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Discovery;
import dev.codemode.runtime.ToolFormat;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A question about the tools. Its answer is {@code {result, problems}}, with a problem for each server that is down. */
final class CatalogueQuery {
    private final Codemode codemode;
    private final Input input;
    private final Set<String> problems = new LinkedHashSet<>();
    private final Discovery discovery;

    CatalogueQuery(Codemode codemode, Input input) {
        this.codemode = codemode;
        this.input = input;
        this.discovery = codemode.discovery(problems::add);
    }

    JsonNode list() throws InterruptedException {
        Optional<ToolFormat> format = input.text("format").map(CatalogueQuery::formatNamed);
        if (format.isEmpty()) {
            return answer(discovery.costs(input.list("servers"), codemode.agentTools()));
        }
        return answer(
                input.flag("gateway")
                        ? codemode.agentTools().definitions(format.get())
                        : discovery.definitions(input.list("servers"), format.get()));
    }

    JsonNode search() throws InterruptedException {
        if (input.flag("wait") && !discovery.awaitVectors((_, _) -> {})) {
            problems.add("the model does not load on this machine, so search goes by words alone; the log says why");
        }
        return answer(discovery.search(input.required("query"), input.limit()));
    }

    JsonNode declare() throws InterruptedException {
        return answer(Json.string(discovery.typeFile(input.list("servers"))));
    }

    private JsonNode answer(JsonNode result) {
        ObjectNode answer = Json.object().set("result", result);
        problems.forEach(answer.putArray("problems")::add);
        return answer;
    }

    private static ToolFormat formatNamed(String name) {
        return Stream.of(ToolFormat.values())
                .filter(format -> format.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("the format must be openai, anthropic or gemini"));
    }
}
