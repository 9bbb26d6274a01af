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
import dev.codemode.typegen.ShortDeclarations;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** Lays declarations out for an agent, within the limit on output. */
final class DeclarationPage {
    /** Room for the remark that says what was left out. */
    private static final int REMARK_CHARS = 200;

    /** The best hits of a search keep all their room, however many follow. */
    private static final int BEST_HITS = 2;

    /** Below this, a hit's declaration would say too little to call it by. */
    private static final int MIN_HIT_CHARS = 1800;

    /** No tool's declaration is shorter than this and its name. */
    private static final int FUNCTION_CHARS = "function (args: {}): Promise<any>".length();

    /** An abridged tool keeps at least about so much of its description. */
    private static final int KEPT_DESCRIPTION_CHARS = 40;

    private final int maxChars;
    private final int toolChars;
    private final ShortDeclarations declarations;
    private final Secrets secrets;
    private final StringBuilder remarks = new StringBuilder();
    private final StringBuilder types = new StringBuilder();
    private final Map<NamedTool, Integer> lessRoom = new HashMap<>();
    private boolean holdsHits;
    private Precedents.Lead lead = new Precedents.Lead(List.of(), List.of());
    private List<NamedTool> declared = List.of();

    DeclarationPage(int maxChars, int toolChars, boolean examples, Secrets secrets) {
        this.maxChars = maxChars;
        this.toolChars = toolChars;
        this.declarations = new ShortDeclarations(examples);
        this.secrets = secrets;
    }

    /** Remarks come last, and take no more than a quarter of the room. */
    void remark(String text) {
        String line = Declarations.remark(secrets.redactDeclarations(text));
        int room = maxChars / 4 - remarks.length();
        remarks.append(
                line.length() <= room ? line : room > "// …\n".length() ? Text.start(line, room - 2) + "\n" : "");
    }

    /** The declaration of a type that was asked for by its name. */
    void addType(String declaration) {
        types.append(declaration);
    }

    /** Its tools were found and not asked for, so it is better to show less of each than to leave some out. */
    void holdsHits() {
        holdsHits = true;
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
        long atLeast = servers.stream()
                .flatMap(server -> server.tools().stream())
                .mapToLong(tool -> FUNCTION_CHARS
                        + tool.identifier().length()
                        + Math.min(tool.tool().description().strip().length(), KEPT_DESCRIPTION_CHARS))
                .sum();
        if (atLeast > maxChars) {
            return Optional.empty();
        }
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
        int room = maxChars - remarks.length() - types.length();
        String all = declare(tools, instructions);
        if (all.length() > room && holdsHits && tools.size() > BEST_HITS) {
            int share = (room - BEST_HITS * Math.min(toolChars, room)) / (tools.size() - BEST_HITS);
            tools.stream().skip(BEST_HITS).forEach(tool -> lessRoom.put(tool, Math.max(share, MIN_HIT_CHARS)));
            all = declare(tools, instructions);
        }
        if (all.length() <= room || tools.size() <= 1) {
            declared = tools;
            return finish(all);
        }
        int count = 1;
        for (int tooMany = tools.size(); count + 1 < tooMany; ) {
            int middle = (count + tooMany) / 2;
            if (declare(tools.subList(0, middle), instructions).length() <= room - REMARK_CHARS) {
                count = middle;
            } else {
                tooMany = middle;
            }
        }
        declared = tools.subList(0, count);
        String rest = tools.stream().skip(count).map(NamedTool::path).collect(joining(", "));
        return finish(
                declare(declared, instructions) + Declarations.remark("Did not fit; ask for them by `tools`: " + rest));
    }

    /** Each server gets an equal share of the room, which the layout fills. */
    String overview(List<Server> servers, BiFunction<Server, Integer, String> layout) {
        StringBuilder overview = new StringBuilder(
                Declarations.remark(
                        "Too many tools to declare at once. Narrow down with `query` (what you want to do), `tools` (server.tool paths) or `servers`."));
        Map<ServerName, String> instructions = instructionsOf(servers);
        int instructionChars = instructions.values().stream()
                .mapToInt(text -> Declarations.remark(text).length())
                .sum();
        int share = (Math.min(maxChars - instructionChars, Overview.MAX_CHARS) - remarks.length() - overview.length())
                / Math.max(1, servers.size());
        for (Server server : servers) {
            overview.append(layout.apply(server, share));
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
        return declarations.of(server, tool -> Math.min(toolChars, lessRoom.getOrDefault(tool, toolChars)));
    }

    private String finish(String tools) {
        String text = secrets.redactDeclarations(tools + types) + remarks;
        String notice = "\n" + Declarations.remark("Cut here. In a script, help(path) gives the whole declaration.");
        return text.length() <= maxChars ? text : Text.start(text, maxChars - notice.length() - 1) + notice;
    }
}
