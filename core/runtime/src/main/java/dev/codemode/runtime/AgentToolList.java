package dev.codemode.runtime;

import dev.codemode.catalog.Tool;
import java.util.ArrayList;
import java.util.List;

/** Which tools an agent is given. */
record AgentToolList(AlwaysListed alwaysListed, ExposedTools exposed, SnippetLister lister, SnippetIndex snippetIndex) {
    /** The built-in tools, then the snippets that are listed. May wait briefly for the servers that those use. */
    List<ToolDefinition> definitions() throws InterruptedException {
        List<ToolDefinition> all = new ArrayList<>(alwaysListed.definitions());
        all.addAll(exposed.definitions());
        for (SnippetIndex.Entry entry : lister.list().listed()) {
            Tool tool = entry.asTool();
            if (all.stream().noneMatch(other -> other.name().equals(tool.name()))) {
                all.add(new ToolDefinition(tool.name(), tool.description(), tool.inputSchema(), false));
            }
        }
        return all;
    }

    /** A snippet can be called even when it is not listed. */
    boolean has(String name) throws InterruptedException {
        return exposed.builtIn(name).isPresent()
                || exposed.pathOf(name).isPresent()
                || snippetIndex.contents().find(name).isPresent();
    }
}
