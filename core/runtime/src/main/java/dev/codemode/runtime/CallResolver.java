package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.sandbox.Call;
import java.util.List;
import java.util.function.ToIntFunction;
import tools.jackson.databind.JsonNode;

/** Finds the tool that a script's call means, and the arguments as that tool is to get them. */
record CallResolver(ToolDirectory directory, Masks masks, Secrets secrets) {
    ResolvedCall resolve(Call call, ToIntFunction<String> occurrenceOfDigest) throws Refusal, InterruptedException {
        NamedTool tool = new ToolResolver(directory).resolve(call.server(), call.tool());
        JsonNode arguments = masks.reveal(JsonTrees.parseFromScript(call.argumentsJson()));
        // Sealed first, so that a digest neither betrays a secret nor changes when one is rotated.
        String digest = Json.digest(secrets.seal(
                Json.write(List.of(tool.server().exact(), tool.tool().name(), JsonTrees.sorted(arguments)))));
        return new ResolvedCall(call, tool, arguments, digest, occurrenceOfDigest.applyAsInt(digest));
    }
}
