package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import java.util.List;
import java.util.stream.Stream;

/** A snippet with what is known of it. Its former names still lead to it. */
public record SnippetEntry(Snippet snippet, Facts facts, Library.Counts counts, List<String> formerNames) {
    /** The former name that the spelling means, or else the name. What is keyed by this outlasts a renaming. */
    public String nameAsCalled(String spelling) {
        return formerNames.stream()
                .filter(name -> Header.keyOf(name).equals(Header.keyOf(spelling)))
                .findFirst()
                .orElse(snippet.name());
    }

    /** The configured servers that it is known to call. */
    public Stream<ServerName> servers(ToolDirectory directory) {
        return Stream.concat(
                facts.dependencies().stream().flatMap(tool -> directory.find(tool.server()).stream()),
                facts.callees().stream().flatMap(callee -> directory.serverIn(callee).stream()));
    }

    public Tool asTool() {
        List<String> tags = snippet.header().tags();
        Tool tool = new Tool(
                snippet.name(),
                snippet.markedDescription() + (tags.isEmpty() ? "" : " Tags: " + String.join(", ", tags)),
                snippet.header().inputSchema(),
                null,
                Tool.Traits.UNMARKED);
        return facts.resultSchema().map(tool::withObservedResult).orElse(tool);
    }
}
