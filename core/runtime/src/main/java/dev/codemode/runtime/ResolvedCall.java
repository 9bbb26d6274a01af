package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.sandbox.Call;
import java.util.List;
import java.util.function.ToIntFunction;
import tools.jackson.databind.JsonNode;

/**
 * A call whose tool is known.
 *
 * @param digest the same for calls of one tool with equal arguments, however they were spelt
 * @param occurrence how many calls with that digest the run has made, counting this one
 */
record ResolvedCall(Call call, NamedTool tool, JsonNode arguments, String digest, int occurrence) {

    static ResolvedCall resolve(Services services, Call call, ToIntFunction<String> occurrenceOfDigest)
            throws Refusal, InterruptedException {
        NamedTool tool = new ToolResolver(services.directory()).resolve(call.server(), call.tool());
        JsonNode arguments = services.masks().reveal(JsonTrees.parseFromScript(call.argumentsJson()));
        // Sealed first, so that a digest neither betrays a secret nor changes when one is rotated.
        String digest = Json.digest(services.secrets()
                .seal(Json.write(List.of(tool.server().exact(), tool.tool().name(), JsonTrees.sorted(arguments)))));
        return new ResolvedCall(call, tool, arguments, digest, occurrenceOfDigest.applyAsInt(digest));
    }

    boolean writes() {
        return !tool.tool().traits().readOnly();
    }
}
