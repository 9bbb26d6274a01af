package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Spelling;
import dev.codemode.connectors.config.Section;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The setting {@code expose}: what agents are offered beside the two tools that are always listed.
 *
 * @param paths of upstream tools, such as {@code up.add} or {@code up.get_*}
 */
public record Exposure(Set<BuiltIn> builtIns, List<String> paths) {

    static Exposure read(Section section) {
        Set<BuiltIn> builtIns = EnumSet.noneOf(BuiltIn.class);
        List<String> paths = new ArrayList<>();
        List<String> names = Stream.of(BuiltIn.values()).map(BuiltIn::toolName).toList();
        for (String name : section.strings()) {
            if (name.contains(".")) {
                paths.add(name);
            } else {
                BuiltIn.named(name)
                        .ifPresentOrElse(
                                builtIns::add,
                                () -> section.problem(
                                        "names %s, which is neither a built-in tool nor a path such as server.tool%s"
                                                .formatted(name, Spelling.suggestion(name, names))));
            }
        }
        return new Exposure(builtIns, paths);
    }

    public boolean has(BuiltIn tool) {
        return tool.isAlwaysListed() || builtIns.contains(tool);
    }
}
