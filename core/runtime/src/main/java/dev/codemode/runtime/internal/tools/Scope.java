package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.internal.ToolGroups;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.sandbox.ErrorCode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the names by which an agent narrows the catalogue: servers, groups of a server's tools, and the snippets. */
record Scope(ToolDirectory directory, SnippetIndex snippetIndex) {
    private static final int LISTED_CHARS = 1500;

    /** All that the names stand for, or everything if there are none. */
    ToolDirectory.Survey survey(List<String> paths, Duration patience) throws Refusal, InterruptedException {
        Set<ServerName> names = new LinkedHashSet<>(paths.isEmpty() ? directory.names() : List.of());
        Map<ServerName, List<String>> groups = new HashMap<>();
        for (String path : paths) {
            if (directory.find(path).isPresent()) {
                names.add(directory.find(path).get());
            } else if (!path.equals(ServerName.SNIPPETS.path())) {
                Map.Entry<ServerName, String> parts = directory.split(path).orElseThrow(() -> unknownServer(path));
                names.add(parts.getKey());
                groups.computeIfAbsent(parts.getKey(), _ -> new ArrayList<>()).add(parts.getValue());
            }
        }
        paths.forEach(path -> directory.find(path).ifPresent(groups::remove));
        ToolDirectory.Survey survey = directory.visible(List.copyOf(names), patience);
        List<Server> found = new ArrayList<>();
        for (Server server : survey.servers()) {
            List<String> wanted = groups.get(server.name());
            found.add(wanted == null ? server : onlyGroups(server, wanted));
        }
        if (paths.isEmpty() || paths.contains(ServerName.SNIPPETS.path())) {
            Optional.of(snippetIndex.contents().asServer())
                    .filter(library -> !library.tools().isEmpty())
                    .ifPresent(found::add);
        }
        return new ToolDirectory.Survey(found, survey.missing());
    }

    boolean isGroup(String path) {
        return directory.find(path).isEmpty() && directory.split(path).isPresent();
    }

    private static Server onlyGroups(Server server, List<String> groups) throws Refusal {
        Set<NamedTool> kept = new HashSet<>();
        for (String group : groups) {
            kept.addAll(ToolGroups.find(server, group).orElseThrow(() -> unknownGroup(server, group)));
        }
        return server.only(kept::contains);
    }

    private Refusal unknownServer(String name) {
        return new Refusal(
                ErrorCode.UNKNOWN_TOOL, "There is no server named " + name, new ToolResolver(directory).listServers());
    }

    private static Refusal unknownGroup(Server server, String group) {
        return new Refusal(
                ErrorCode.UNKNOWN_TOOL,
                "%s has no group named %s".formatted(server.name().path(), group),
                server.find(group).isEmpty()
                        ? "Its groups are "
                                + Text.start(
                                        String.join(", ", ToolGroups.of(server).keySet()), LISTED_CHARS)
                        : "That is a tool. Ask for it by `tools`.");
    }
}
