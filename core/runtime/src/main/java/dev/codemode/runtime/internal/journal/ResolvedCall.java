package dev.codemode.runtime.internal.journal;

import dev.codemode.catalog.NamedTool;
import dev.codemode.sandbox.Call;
import tools.jackson.databind.JsonNode;

/**
 * A call whose tool is known.
 *
 * @param digest the same for calls of one tool with equal arguments, however they were spelt
 * @param occurrence how many calls with that digest the run has made, counting this one
 */
public record ResolvedCall(Call call, NamedTool tool, JsonNode arguments, String digest, int occurrence) {

    public boolean writes() {
        return !tool.tool().traits().readOnly();
    }
}
