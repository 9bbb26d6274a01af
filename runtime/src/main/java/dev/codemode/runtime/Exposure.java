package dev.codemode.runtime;

import dev.codemode.catalog.Spelling;
import dev.codemode.connectors.config.Section;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The setting {@code expose}: what agents are offered beside the two tools that are always listed. */
record Exposure(Set<BuiltIn> builtIns) {

    static Exposure read(Section section) {
        Set<BuiltIn> builtIns = EnumSet.noneOf(BuiltIn.class);
        List<String> names = Stream.of(BuiltIn.values()).map(BuiltIn::toolName).toList();
        for (String name : section.strings()) {
            BuiltIn.named(name)
                    .ifPresentOrElse(
                            builtIns::add,
                            () -> section.problem("names %s, which is no tool%s"
                                    .formatted(
                                            name,
                                            Spelling.nearest(name, names)
                                                    .map(near -> "; did you mean " + near + "?")
                                                    .orElse(""))));
        }
        return new Exposure(builtIns);
    }

    boolean has(BuiltIn tool) {
        return tool.isAlwaysListed() || builtIns.contains(tool);
    }

    List<AgentTools.Definition> definitions() {
        return builtIns.stream()
                .filter(tool -> !tool.isAlwaysListed())
                .map(BuiltIn::definition)
                .toList();
    }
}
