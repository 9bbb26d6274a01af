package dev.codemode.runtime.internal.tools;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.typegen.Declarations;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Lays declarations out for an agent, within the limit on output. */
final class DeclarationPage {
    /** Room for the remark that says what was left out. */
    private static final int REMARK_CHARS = 200;

    /** An overview is a map, and should cost much less than the declarations that it stands in for. */
    private static final int OVERVIEW_CHARS = 8000;

    private final int maxChars;
    private final boolean examples;
    private final Secrets secrets;
    private final StringBuilder remarks = new StringBuilder();
    private Precedents.Lead lead = new Precedents.Lead(List.of(), List.of());
    private List<NamedTool> declared = List.of();

    DeclarationPage(int maxChars, boolean examples, Secrets secrets) {
        this.maxChars = maxChars;
        this.examples = examples;
        this.secrets = secrets;
    }

    /** Remarks come last, and take no more than a quarter of the room. */
    void remark(String text) {
        String line = Declarations.remark(secrets.redact(text));
        int room = maxChars / 4 - remarks.length();
        remarks.append(
                line.length() <= room ? line : room > "// …\n".length() ? Text.start(line, room - 2) + "\n" : "");
    }

    /** Its lines come first, as comments. */
    void leadWith(Precedents.Lead lead) {
        this.lead = lead;
    }

    boolean leadsWith(NamedTool tool) {
        return lead.tools().stream().anyMatch(other -> other.path().equals(tool.path()));
    }

    /** The tools that {@link #firstThatFit} had room for. */
    List<NamedTool> declared() {
        return declared;
    }

    /** Nothing if they do not fit. */
    Optional<String> whole(List<Server> servers) {
        StringBuilder text = new StringBuilder();
        for (Server server : servers) {
            if (text.append(declare(server)).length() > maxChars - remarks.length()) {
                return Optional.empty();
            }
        }
        return Optional.of(finish(text.toString()));
    }

    /** The servers are those of the tools, and head them with their instructions. */
    String firstThatFit(List<NamedTool> tools, List<Server> servers) {
        Map<ServerName, String> instructions = instructionsOf(servers);
        String all = declare(tools, instructions);
        if (all.length() <= maxChars - remarks.length() || tools.size() == 1) {
            declared = tools;
            return finish(all);
        }
        int count = 1;
        while (count < tools.size()
                && declare(tools.subList(0, count + 1), instructions).length()
                        <= maxChars - remarks.length() - REMARK_CHARS) {
            count++;
        }
        declared = tools.subList(0, count);
        String rest = tools.stream().skip(count).map(NamedTool::path).collect(joining(", "));
        return finish(
                declare(declared, instructions) + Declarations.remark("Did not fit; ask for them by `tools`: " + rest));
    }

    /** Each server gets an equal share of the room, for as many of its tools' names as fit. */
    String overview(List<Server> servers) {
        StringBuilder overview = new StringBuilder(
                Declarations.remark(
                        "Too many tools to declare at once. Narrow down with `query` (what you want to do), `tools` (server.tool paths) or `servers`."));
        Map<ServerName, String> instructions = instructionsOf(servers);
        int instructionChars = instructions.values().stream()
                .mapToInt(text -> Declarations.remark(text).length())
                .sum();
        int share = (Math.min(maxChars - instructionChars, OVERVIEW_CHARS) - remarks.length() - overview.length())
                / Math.max(1, servers.size());
        for (Server server : servers) {
            StringBuilder line = new StringBuilder("%s (%d tools):"
                    .formatted(server.name().path(), server.tools().size()));
            for (NamedTool tool : server.tools()) {
                if (line.length() + tool.identifier().length() + "//   …\n".length() > share) {
                    line.append(" …");
                    break;
                }
                line.append(' ').append(tool.identifier());
            }
            overview.append(Declarations.remark(line.toString()));
            Optional.ofNullable(instructions.get(server.name()))
                    .map(Declarations::remark)
                    .ifPresent(overview::append);
        }
        return finish(overview.toString());
    }

    private Map<ServerName, String> instructionsOf(List<Server> servers) {
        return ServerInstructions.fit(servers, maxChars / 3, secrets);
    }

    /** A snippet that leads stands alone, apart from those that are merely hits. */
    private String declare(List<NamedTool> tools, Map<ServerName, String> instructions) {
        Map<Boolean, List<NamedTool>> leading = tools.stream()
                .collect(Collectors.partitioningBy(tool -> Definitions.isSnippet(tool) && leadsWith(tool)));
        return lead.lines().stream().map(Declarations::remark).collect(joining())
                + byServer(leading.getOrDefault(true, List.of()), instructions)
                + byServer(leading.getOrDefault(false, List.of()), instructions);
    }

    private String byServer(List<NamedTool> tools, Map<ServerName, String> instructions) {
        Map<ServerName, List<NamedTool>> byServer =
                tools.stream().collect(groupingBy(NamedTool::server, LinkedHashMap::new, toList()));
        return byServer.entrySet().stream()
                .map(entry -> declare(
                        new Server(entry.getKey(), instructions.getOrDefault(entry.getKey(), ""), entry.getValue())))
                .collect(joining());
    }

    private String declare(Server server) {
        return examples ? Declarations.withExamples(server) : Declarations.of(server);
    }

    private String finish(String declarations) {
        String text = secrets.redact(declarations) + remarks;
        String notice = "\n" + Declarations.remark("Cut here. In a script, help(path) gives the whole declaration.");
        return text.length() <= maxChars ? text : Text.start(text, maxChars - notice.length() - 1) + notice;
    }
}
