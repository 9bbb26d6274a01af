package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.Server;
import java.util.Optional;

/** A server's prompts and resources, with the tools through which they are had. */
public record ServerOfferings(Server server, Offerings.Lists lists) {
    /** Nothing if the server has no such tool, or its entry leaves it out. */
    public Optional<NamedTool> toolFor(Offerings.Request request) {
        String name = lists.tools().get(request);
        return server.tools().stream()
                .filter(tool -> tool.tool().name().equals(name))
                .findFirst();
    }
}
