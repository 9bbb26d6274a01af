package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Spelling;
import dev.codemode.connectors.Upstream;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** The servers to use: those with one of the names or one of the tags. With neither, all. */
public record Subset(Set<String> names, Set<String> tags) {
    public static final Subset ALL = new Subset(Set.of(), Set.of());

    public boolean includes(Upstream server) {
        return !server.isDisabled()
                && (equals(ALL) || names.contains(server.name()) || !Collections.disjoint(tags, server.tags()));
    }

    /** A slip would otherwise leave a server out without a word. */
    public void check(List<Upstream> servers) {
        require("server", names, servers.stream().map(Upstream::name).toList());
        require(
                "tag",
                tags,
                servers.stream().flatMap(server -> server.tags().stream()).toList());
    }

    public static void require(String what, Collection<String> wanted, Collection<String> known) {
        for (String name : wanted) {
            if (!known.contains(name)) {
                throw new IllegalArgumentException("the configuration has no %s named %s%s"
                        .formatted(what, name, Spelling.suggestion(name, known)));
            }
        }
    }
}
