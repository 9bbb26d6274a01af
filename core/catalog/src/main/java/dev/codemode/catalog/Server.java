package dev.codemode.catalog;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** One source's tools, under the names that scripts use. */
public record Server(ServerName name, String instructions, List<NamedTool> tools) {

    public Server {
        tools = List.copyOf(tools);
    }

    /** Names the tools. Of two with the same upstream name, only the first could ever be called, and it is kept. */
    public static Server of(ServerName name, ToolSource.Listing listing) {
        Map<String, Tool> distinct = new LinkedHashMap<>();
        listing.tools().forEach(tool -> distinct.putIfAbsent(tool.name(), tool));
        Map<String, String> identifiers = Identifiers.allocate(distinct.keySet());
        return new Server(
                name,
                listing.instructions(),
                distinct.values().stream()
                        .map(tool -> new NamedTool(name, tool, Objects.requireNonNull(identifiers.get(tool.name()))))
                        .toList());
    }

    /** The tools that a spelling can mean: one for an exact name or identifier, else all that differ only in style. */
    public List<NamedTool> find(String spelling) {
        for (NamedTool candidate : tools) {
            if (candidate.identifier().equals(spelling)
                    || candidate.tool().name().equals(spelling)) {
                return List.of(candidate);
            }
        }
        String folded = Identifiers.fold(spelling);
        return tools.stream()
                .filter(candidate -> Identifiers.fold(candidate.tool().name()).equals(folded))
                .toList();
    }

    public Server only(Predicate<NamedTool> kept) {
        return new Server(name, instructions, tools.stream().filter(kept).toList());
    }
}
