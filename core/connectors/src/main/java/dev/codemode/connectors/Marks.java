package dev.codemode.connectors;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Tool;
import java.util.List;

/** What a server's entry says about its tools, in addition to what they say about themselves. */
record Marks(List<Glob> readOnly, List<Glob> idempotent, List<Glob> destructive) {

    /** A tool that the entry calls destructive is a write, whatever its server claims. */
    Tool applyTo(Tool tool) {
        Tool.Traits own = tool.traits();
        boolean markedDestructive = matches(destructive, tool);
        boolean isReadOnly = !markedDestructive && (own.readOnly() || matches(readOnly, tool));
        return tool.withTraits(new Tool.Traits(
                isReadOnly,
                own.idempotent() || matches(idempotent, tool),
                markedDestructive || (own.destructive() && !isReadOnly)));
    }

    static boolean matches(List<Glob> globs, Tool tool) {
        return globs.stream()
                .anyMatch(glob -> glob.matches(tool.name()) || glob.matches(Identifiers.clean(tool.name())));
    }
}
