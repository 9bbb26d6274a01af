package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Tool;
import dev.codemode.runtime.internal.snippets.SnippetLister;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.runtime.internal.tools.UserSearch;
import java.util.ArrayList;
import java.util.List;

/** Which tools an agent is given. */
public record AgentToolList(
        AlwaysListed alwaysListed,
        ExposedTools exposed,
        SnippetLister lister,
        SnippetIndex snippetIndex,
        UserSearch search) {
    /** The built-in tools, then the snippets that are listed. May wait briefly for the servers that those use. */
    public List<ToolDefinition> definitions() throws InterruptedException {
        List<ToolDefinition> all = new ArrayList<>(alwaysListed.definitions());
        search.anticipate();
        all.addAll(exposed.definitions());
        for (SnippetEntry entry : lister.list().listed()) {
            Tool tool = entry.asTool();
            if (all.stream().noneMatch(other -> other.name().equals(tool.name()))) {
                all.add(new ToolDefinition(tool.name(), tool.description(), tool.inputSchema(), false));
            }
        }
        return all.stream().map(ToolDefinition::shortened).toList();
    }

    public String instructions() {
        return alwaysListed.instructions();
    }

    /** A snippet can be called even when it is not listed. */
    public boolean has(String name) throws InterruptedException {
        return exposed.builtIn(name).isPresent()
                || exposed.pathOf(name).isPresent()
                || snippetIndex.find(name).isPresent();
    }
}
