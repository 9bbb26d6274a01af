package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.ToolResolver;
import dev.codemode.sandbox.Call;
import java.util.List;
import java.util.function.ToIntFunction;
import tools.jackson.databind.JsonNode;

/** Finds the tool that a script's call means, and the arguments as that tool is to get them. */
public record CallResolver(ToolDirectory directory, Masks masks, Secrets secrets) {
    public ResolvedCall resolve(Call call, ToIntFunction<String> occurrenceOfDigest)
            throws Refusal, InterruptedException {
        NamedTool tool = new ToolResolver(directory).resolve(call.server(), call.tool());
        JsonNode arguments = masks.reveal(JsonTrees.parseFromScript(call.argumentsJson()));
        // Sealed first, so that a digest neither betrays a secret nor changes when one is rotated.
        String digest = Json.digest(secrets.seal(
                Json.write(List.of(tool.server().exact(), tool.tool().name(), JsonTrees.sorted(arguments)))));
        return new ResolvedCall(call, tool, arguments, digest, occurrenceOfDigest.applyAsInt(digest));
    }
}
