package dev.codemode.runtime.internal.snippets;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.runtime.internal.tools.SnippetContents;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.snippets.Dependency;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Library;
import dev.codemode.store.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Judges whether snippets can be expected to work. A server that is merely down counts against none of them. */
final class SnippetHealth {
    private static final int MAX_FAILURES_IN_A_ROW = 3;

    private final Database database;
    private final String owner;
    private final ToolDirectory directory;
    private final SnippetContents snippets;
    private final Map<ServerName, Server> connected;

    /** The servers are those that the snippets use, as far as they have answered. */
    SnippetHealth(
            Database database, String owner, ToolDirectory directory, SnippetContents snippets, List<Server> servers) {
        this.owner = owner;
        this.database = database;
        this.directory = directory;
        this.snippets = snippets;
        this.connected = servers.stream().collect(Collectors.toMap(Server::name, Function.identity()));
    }

    /** Why the snippet should not be offered, if it should not. */
    Optional<String> complaint(SnippetEntry entry) {
        Facts facts = entry.facts();
        rememberNewTools(entry);
        return Stream.concat(
                        facts.dependencies().stream().flatMap(dependency -> complaint(dependency).stream()),
                        facts.callees().stream()
                                .filter(this::isMissing)
                                .map(callee -> "it calls " + callee + ", which does not exist"))
                .findFirst()
                .or(() -> facts.failuresInARow() < MAX_FAILURES_IN_A_ROW
                        ? Optional.empty()
                        : Optional.of(
                                "its last %d runs failed: %s".formatted(facts.failuresInARow(), facts.lastFailure())));
    }

    private Optional<String> complaint(Dependency dependency) {
        Optional<ServerName> name = directory.find(dependency.server());
        if (name.isEmpty()) {
            return Optional.of("the server of " + dependency.path() + " is not configured");
        }
        Server server = connected.get(name.get());
        if (server == null) {
            return Optional.empty();
        }
        List<NamedTool> tools = server.find(dependency.tool());
        return tools.size() != 1
                ? Optional.of(dependency.path() + " is gone, or denied")
                : dependency
                        .breakingChange(tools.getFirst().tool().inputSchema())
                        .map(how -> dependency.path() + " has changed: " + how);
    }

    private boolean isMissing(String callee) {
        if (callee.startsWith("snippets.")) {
            return snippets.find(withoutSuffix(callee).substring("snippets.".length()))
                    .isEmpty();
        }
        return serverOf(callee)
                .filter(server -> toolsMeant(server, callee).isEmpty())
                .isPresent();
    }

    /** A snippet that did not come from a run learns its tools' schemas when it first sees them. */
    private void rememberNewTools(SnippetEntry entry) {
        List<Dependency> all = new ArrayList<>(entry.facts().dependencies());
        for (String callee : entry.facts().callees()) {
            serverOf(callee).stream()
                    .flatMap(server -> toolsMeant(server, callee).stream())
                    .filter(tool -> all.stream().noneMatch(known -> known.path().equals(tool.exactPath())))
                    .toList()
                    .forEach(tool -> all.add(Dependency.on(tool, Optional.empty())));
        }
        if (all.size() > entry.facts().dependencies().size()) {
            String digest = entry.snippet().digest();
            Facts known =
                    database.peek(sql -> new Library(sql, owner).facts(digest)).orElse(entry.facts());
            database.change(sql -> new Library(sql, owner).remember(digest, known.withDependencies(all)));
        }
    }

    private Optional<Server> serverOf(String callee) {
        return directory.serverIn(callee).map(connected::get);
    }

    private static List<NamedTool> toolsMeant(Server server, String callee) {
        String path = callee.replaceFirst("^tools\\.", "");
        String prefix = path.startsWith(server.name().exact() + ".")
                ? server.name().exact()
                : server.name().identifier();
        String tool = path.substring(prefix.length() + 1);
        return server.find(tool).isEmpty() ? server.find(withoutSuffix(tool)) : server.find(tool);
    }

    private static String withoutSuffix(String callee) {
        return callee.replaceFirst("(?<!^snippets)\\.(raw|call|apply|bind)$", "");
    }
}
