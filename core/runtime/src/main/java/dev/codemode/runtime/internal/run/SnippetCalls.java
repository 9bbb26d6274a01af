package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Spelling;
import dev.codemode.runtime.internal.calls.ArgumentValidator;
import dev.codemode.runtime.internal.calls.Masks;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.sandbox.ErrorCode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Prepares a script's call of a snippet: finds the snippet, fills in defaults, and checks the arguments. */
public record SnippetCalls(SnippetIndex snippetIndex, Masks masks, ArgumentValidator validator) {
    /** The JSON of the snippet's name, its source, and its arguments with their defaults. */
    String prepare(RunSnippets run, String spelling, String argumentsJson) throws Refusal {
        Optional<SnippetEntry> known = run.foundBefore(spelling);
        SnippetEntry entry = known.isPresent() ? known.get() : run.keep(spelling, find(spelling));
        JsonNode arguments = completed(entry, JsonTrees.parseFromScript(argumentsJson));
        NamedTool tool = new NamedTool(
                ServerName.SNIPPETS,
                entry.asTool(),
                Identifiers.clean(entry.snippet().name()));
        validator.check(tool, arguments);
        return Json.write(Json.object()
                .put("name", entry.snippet().name())
                .put("source", run.give(entry))
                .set("args", arguments));
    }

    /** Refuses a call that a script could not make. */
    public void check(String name, JsonNode arguments) throws Refusal {
        var _ = prepare(new RunSnippets(Map.of()), name, Json.write(arguments));
    }

    /** What is wrong with the arguments, by key. */
    public Map<String, String> problems(String name, JsonNode arguments) {
        SnippetEntry entry = snippetIndex.contents().require(name);
        return validator.problemsByKey(entry.asTool(), completed(entry, arguments.deepCopy()));
    }

    private JsonNode completed(SnippetEntry entry, JsonNode given) {
        JsonNode arguments = masks.reveal(given);
        if (arguments.isObject()) {
            entry.snippet().header().inputSchema().path("properties").forEachEntry((name, property) -> {
                if (property.has("default")) {
                    arguments.asObject().putIfAbsent(name, property.path("default"));
                }
            });
        }
        return arguments;
    }

    private SnippetEntry find(String spelling) throws Refusal {
        return snippetIndex
                .find(spelling)
                .orElseThrow(() -> new Refusal(
                        ErrorCode.UNKNOWN_TOOL,
                        "There is no snippet named " + spelling,
                        Spelling.nearest(spelling, identifiers())
                                .map(near -> "Did you mean snippets." + near + "?")
                                .orElse("help(\"snippets\") declares those that there are.")));
    }

    private List<String> identifiers() {
        return snippetIndex.contents().asServer().tools().stream()
                .map(NamedTool::identifier)
                .toList();
    }
}
