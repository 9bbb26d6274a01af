package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.internal.ReadGuess;
import dev.codemode.runtime.internal.common.Secrets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Which of one server's unmarked tools seem only to read, by their upstream names.
 *
 * @param others the rest of the unmarked tools
 * @param problem why the server's tools are not known
 */
public record MarkSuggestions(String server, List<String> readOnly, List<String> others, Optional<String> problem) {
    /** In an entry, these would be taken for a glob or a placeholder. */
    private static final Pattern NOT_LITERAL = Pattern.compile("[*?{]|^~");

    static MarkSuggestions of(String server, List<Tool> tools, Secrets secrets) {
        // A mark also covers a tool whose name in scripts it equals, so get_x would mark get-x.
        Set<String> writes = tools.stream()
                .filter(tool -> !tool.traits().readOnly() && !isLikelyRead(tool))
                .map(tool -> Identifiers.clean(tool.name()))
                .collect(Collectors.toSet());
        List<String> readOnly = tools.stream()
                .filter(MarkSuggestions::isLikelyRead)
                .map(Tool::name)
                .filter(name -> !writes.contains(name)
                        && !NOT_LITERAL.matcher(name).find()
                        && secrets.redactDeclarations(name).equals(name))
                .toList();
        List<String> others = tools.stream()
                .filter(tool -> !tool.isMarked() && !readOnly.contains(tool.name()))
                .map(tool -> secrets.redactDeclarations(tool.name()))
                .toList();
        return new MarkSuggestions(server, readOnly, others, Optional.empty());
    }

    static MarkSuggestions unavailable(String server, String why) {
        return new MarkSuggestions(server, List.of(), List.of(), Optional.of(why));
    }

    private static boolean isLikelyRead(Tool tool) {
        return !tool.isMarked() && ReadGuess.plainlyReads(tool);
    }
}
