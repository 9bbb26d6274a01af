package dev.codemode.runtime.internal.tools;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Spelling;
import dev.codemode.connectors.Upstream;
import dev.codemode.runtime.internal.settings.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a policy does not reach the tools that its author may think it does. It starts no server.
 *
 * @param policy with everybody's rules
 * @param configured those that are disabled or left out too
 */
public record RuleCoverage(Policy policy, List<Upstream> configured, ToolDirectory directory) {
    private static final String DESTRUCTIVE = "@destructive";

    /** It is good news if these match nothing. */
    private static final List<String> CATCH_ALLS = List.of("@risky", "@writes", "*");

    /** A sentence for each pattern that matches no tool, and could match none of a server whose tools are not known. */
    public List<String> unmatchedRules() {
        List<String> sentences = new ArrayList<>();
        for (int index = 0; index < policy.rules().size(); index++) {
            for (String pattern : policy.rules().get(index).patterns()) {
                if (!CATCH_ALLS.contains(pattern) && matchesNothing(pattern)) {
                    sentences.add("codemode.policy[%d]: %s matches no tool%s"
                            .formatted(index, Json.quote(pattern), suggestion(pattern)));
                }
            }
        }
        return sentences;
    }

    /** How many of the server's tools MCP counts as destructive, and a policy that relies on {@code @destructive} lets by. */
    long missedByDestructive(Server server) {
        List<Policy.Rule> restrictions = policy.rules().stream()
                .filter(rule -> rule.action() != Policy.Action.ALLOW)
                .toList();
        if (restrictions.stream().noneMatch(rule -> rule.patterns().contains(DESTRUCTIVE))) {
            return 0;
        }
        List<String> unconditional = restrictions.stream()
                .filter(rule -> rule.arguments().isEmpty())
                .flatMap(rule -> rule.patterns().stream())
                .toList();
        return server.tools().stream()
                .filter(tool -> tool.tool().isRisky() && !Policy.matches(DESTRUCTIVE, tool))
                .filter(tool -> unconditional.stream().noneMatch(pattern -> Policy.matches(pattern, tool)))
                .count();
    }

    private boolean matchesNothing(String pattern) {
        List<String> inUse = directory.names().stream().map(ServerName::exact).toList();
        List<ServerName> notInUse = ServerName.allocate(configured.stream()
                .map(Upstream::name)
                .filter(name -> !inUse.contains(name))
                .toList());
        return notInUse.stream().noneMatch(server -> couldMatch(pattern, server))
                && directory.names().stream()
                        .filter(server -> couldMatch(pattern, server))
                        .allMatch(server -> directory
                                .lastSeen(server)
                                .filter(known ->
                                        known.tools().stream().noneMatch(tool -> Policy.matches(pattern, tool)))
                                .isPresent());
    }

    /** Whether the pattern could match a tool of this server, whatever its tools are. */
    private static boolean couldMatch(String pattern, ServerName server) {
        return !pattern.contains(".")
                || IntStream.rangeClosed(1, pattern.length())
                        .mapToObj(end -> new Glob(pattern.substring(0, end)))
                        .anyMatch(start -> Stream.of(server.exact(), server.identifier(), server.path())
                                .anyMatch(name -> start.matches(name + ".")));
    }

    private String suggestion(String pattern) {
        if (pattern.equals(DESTRUCTIVE)) {
            return ", since none is marked so; @risky covers unmarked writes too";
        }
        return Spelling.suggestion(
                pattern,
                directory.names().stream()
                        .map(directory::lastSeen)
                        .flatMap(Optional::stream)
                        .flatMap(server -> server.tools().stream())
                        .map(pattern.contains(".") ? NamedTool::exactPath : NamedTool::identifier)
                        .toList());
    }
}
