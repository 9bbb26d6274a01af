package dev.codemode.runtime.internal.tools;

import static java.util.function.Predicate.not;
import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.typegen.Declarations;
import dev.codemode.typegen.ShortDeclarations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Picks out the tools that an agent or a script asks to see. A tool that the policy denies is never among them. */
public record Definitions(
        ToolDirectory directory,
        SnippetIndex snippetIndex,
        UserSearch search,
        Observations observations,
        Secrets secrets,
        Limits limits) {
    private static final int DEFAULT_LIMIT = 10;
    private static final int MAX_RELATED = 5;

    /** Only the best matches say what the agent is after. */
    private static final int HITS_WITH_RELATED = 3;

    /** A snippet that does the job is looked for among this many hits, however few were asked for. */
    private static final int HITS_WITH_PRECEDENT = 100;

    /** For one answer, the best hits' first. Each is a process that stays. */
    private static final int MAX_STARTED = 8;

    /** An empty query, list or limit does not narrow anything. */
    public record Selection(
            String query, List<String> servers, List<String> tools, Optional<Integer> limit, boolean examples) {}

    /** For an agent, and so within the limit on output. The servers of the tools that it declares start meanwhile. */
    public String show(Selection selection, Precedents precedents) throws Refusal, InterruptedException {
        DeclarationPage page = new DeclarationPage(
                limits.get(Limit.OUTPUT_CHARS), limits.get(Limit.DECLARATION_CHARS), selection.examples(), secrets);
        CsvAdvice csv = new CsvAdvice(directory);
        List<String> paths =
                selection.tools().stream().filter(not(csv::suitsPath)).toList();
        if (paths.size() < selection.tools().size() || csv.suitsQuery(selection.query())) {
            page.remark(CsvAdvice.TEXT);
        }
        List<NamedTool> tools = lookUp(paths, page);
        if (selection.tools().isEmpty() || !selection.query().isBlank()) {
            ToolDirectory.Survey survey = survey(
                    selection.servers(), selection.servers().isEmpty() ? ToolDirectory.BRIEF : ToolDirectory.PATIENT);
            survey.problems().forEach(page::remark);
            if (selection.query().isBlank() && selection.limit().isEmpty()) {
                return whole(survey, page, selection.servers());
            }
            page.holdsHits();
            int limit = selection.limit().orElse(DEFAULT_LIMIT);
            tools.addAll(
                    selection.query().isBlank()
                            ? survey.tools().stream().limit(limit).toList()
                            : answer(selection.query(), limit, survey.tools(), precedents, page));
            List<String> related =
                    related(tools.stream().limit(HITS_WITH_RELATED).toList(), survey.tools(), tools);
            if (!related.isEmpty()) {
                page.remark("Related, since past runs used them with these: " + String.join(", ", related));
            }
            // With no server to search, the reason has been given, and other words would not help.
            if (tools.isEmpty()
                    && (!survey.servers().isEmpty() || survey.missing().isEmpty())) {
                page.remark("No tool matches. Try other words. " + new ToolResolver(directory).listServers());
            }
        }
        String text = page.firstThatFit(
                tools.stream().distinct().map(observations.resultTypes()).toList(),
                directory.visible(serversOf(tools), ToolDirectory.BRIEF).servers());
        startServersOf(page.declared());
        return text;
    }

    public static boolean isSnippet(NamedTool tool) {
        return tool.server().equals(ServerName.SNIPPETS);
    }

    /** For a script, and so whole. The path is a server's, a tool's, a type's, or empty for everything. */
    public String help(String path) throws Refusal, InterruptedException {
        if (!path.isEmpty() && directory.find(path).isEmpty() && !path.equals(ServerName.SNIPPETS.path())) {
            Optional<String> type = namedType(path, Integer.MAX_VALUE);
            return type.isPresent()
                    ? type.get()
                    : Declarations.of(observations.resultTypes().apply(visibleTool(path)));
        }
        ToolDirectory.Survey survey =
                path.isEmpty() ? survey(List.of(), ToolDirectory.BRIEF) : survey(List.of(path), ToolDirectory.PATIENT);
        return withObservedResults(survey.servers()).stream()
                        .map(Declarations::of)
                        .collect(joining())
                + survey.problems().stream().map(Declarations::remark).collect(joining());
    }

    public JsonNode hits(List<NamedTool> tools, String query, int limit) throws InterruptedException {
        ArrayNode hits = Json.array();
        for (NamedTool tool : search.search(tools, query, limit)) {
            ObjectNode hit = describe(tool);
            related(List.of(tool), tools, List.of(tool))
                    .forEach(path -> hit.withArrayProperty("related").add(path));
            hits.add(hit);
        }
        return hits;
    }

    public static ObjectNode describe(NamedTool tool) {
        return Json.object()
                .put("server", tool.server().exact())
                .put("name", tool.tool().name())
                .put("path", tool.path())
                .put("description", tool.tool().description());
    }

    List<Server> withObservedResults(List<Server> servers) throws InterruptedException {
        UnaryOperator<NamedTool> typed = observations.resultTypes();
        return servers.stream()
                .map(server -> new Server(
                        server.name(),
                        server.instructions(),
                        server.tools().stream().map(typed).toList()))
                .toList();
    }

    /** The servers or groups of these names, or all servers. The snippets count as one. */
    public ToolDirectory.Survey survey(List<String> servers, Duration patience) throws Refusal, InterruptedException {
        return new Scope(directory, snippetIndex).survey(servers, patience);
    }

    /** A model takes what stands first, so a snippet that is only like the job comes after the servers' tools. */
    private List<NamedTool> answer(
            String query, int limit, List<NamedTool> visible, Precedents precedents, DeclarationPage page)
            throws InterruptedException {
        List<NamedTool> hits = search.search(visible, query, Math.max(limit, HITS_WITH_PRECEDENT));
        Optional<Precedents.Lead> lead = precedents.find(query, hits, visible);
        lead.ifPresent(page::leadWith);
        return Stream.concat(lead.stream().flatMap(found -> found.tools().stream()), hits.stream())
                .distinct()
                .limit(limit)
                .sorted(Comparator.comparing(tool -> isSnippet(tool) && !page.leadsWith(tool)))
                .toList();
    }

    private void startServersOf(List<NamedTool> tools) {
        Set<ServerName> servers = new LinkedHashSet<>();
        Set<String> followed = new HashSet<>();
        Lazy<SnippetContents> snippets = new Lazy<>(snippetIndex::contents);
        for (NamedTool tool : tools) {
            if (isSnippet(tool)) {
                addServersOfSnippet(tool.tool().name(), snippets.get(), followed, servers);
            } else {
                servers.add(tool.server());
            }
        }
        servers.stream().filter(directory.names()::contains).limit(MAX_STARTED).forEach(directory::anticipate);
    }

    private void addServersOfSnippet(
            String name, SnippetContents snippets, Set<String> followed, Set<ServerName> servers) {
        String library = ServerName.SNIPPETS.path() + ".";
        snippets.find(name).filter(entry -> followed.add(entry.snippet().key())).ifPresent(entry -> {
            entry.servers(directory).forEach(servers::add);
            entry.facts().callees().stream()
                    .filter(callee -> callee.startsWith(library))
                    .forEach(callee ->
                            addServersOfSnippet(callee.substring(library.length()), snippets, followed, servers));
        });
    }

    private List<ServerName> serversOf(List<NamedTool> tools) {
        return tools.stream()
                .map(NamedTool::server)
                .distinct()
                .filter(directory.names()::contains)
                .toList();
    }

    private String whole(ToolDirectory.Survey survey, DeclarationPage page, List<String> asked)
            throws InterruptedException {
        if (survey.servers().isEmpty() && survey.missing().isEmpty()) {
            page.remark(directory.names().isEmpty() ? "No servers are configured." : "There are no snippets.");
        }
        Optional<String> whole = page.whole(withObservedResults(survey.servers()));
        // A request for everything says nothing of what will be called.
        if (whole.isPresent() && !asked.isEmpty()) {
            startServersOf(survey.tools());
        }
        return whole.orElseGet(() -> {
            // The agent's next step will be a search.
            Thread.startVirtualThread(() -> search.prepare(survey.tools()));
            boolean areGroups =
                    !asked.isEmpty() && asked.stream().allMatch(new Scope(directory, snippetIndex)::isGroup);
            return page.overview(survey.servers(), areGroups ? Overview::listOf : Overview::lineFor);
        });
    }

    private List<String> related(List<NamedTool> hits, List<NamedTool> visible, List<NamedTool> shown)
            throws InterruptedException {
        List<String> paths = new ArrayList<>();
        for (NamedTool hit : hits) {
            for (String other : observations.usedWith(hit)) {
                visible.stream()
                        .filter(tool -> other.endsWith(tool.tool().name())
                                && tool.exactPath().equals(other)
                                && !shown.contains(tool))
                        .forEach(tool -> paths.add(tool.path()));
            }
        }
        return paths.stream().distinct().limit(MAX_RELATED).toList();
    }

    public NamedTool visibleTool(String path) throws Refusal, InterruptedException {
        String library = ServerName.SNIPPETS.path() + ".";
        List<NamedTool> known = path.startsWith(library)
                ? snippetsNamed(path.substring(library.length()))
                : directory.visible(directory.serverIn(path).stream().toList(), ToolDirectory.PATIENT).tools().stream()
                        .filter(tool -> tool.path().equals(path))
                        .toList();
        NamedTool tool = known.isEmpty() ? new ToolResolver(directory).resolvePath(path) : known.getFirst();
        if (known.isEmpty() && !directory.isVisible(tool)) {
            throw new Refusal(ErrorCode.DENIED, "The policy denies that tool", "");
        }
        return tool;
    }

    /** A type goes before a tool whose name differs from its own only in style. */
    private Optional<String> namedType(String path, int maxChars) throws InterruptedException {
        Optional<Map.Entry<ServerName, String>> parts = directory.split(path);
        if (parts.isEmpty()) {
            return Optional.empty();
        }
        String name = parts.get().getValue();
        List<Server> servers = directory
                .visible(List.of(parts.get().getKey()), ToolDirectory.PATIENT)
                .servers();
        boolean isTool = servers.stream()
                .flatMap(server -> server.tools().stream())
                .anyMatch(tool ->
                        tool.identifier().equals(name) || tool.tool().name().equals(name));
        return isTool || name.isEmpty() || Character.isLowerCase(name.charAt(0))
                ? Optional.empty()
                : withObservedResults(servers).stream()
                        .findFirst()
                        .flatMap(server -> ShortDeclarations.ofType(server, name, maxChars));
    }

    /** Under the name that it has now. */
    private List<NamedTool> snippetsNamed(String spelling) {
        SnippetContents snippets = snippetIndex.contents();
        return snippets.asServer()
                .find(snippets.find(spelling)
                        .map(entry -> entry.snippet().name())
                        .orElse(spelling));
    }

    private List<NamedTool> lookUp(List<String> paths, DeclarationPage page) throws Refusal, InterruptedException {
        List<NamedTool> tools = new ArrayList<>();
        for (String path : paths) {
            try {
                Optional<String> type = namedType(path, limits.get(Limit.DECLARATION_CHARS));
                if (type.isPresent()) {
                    page.addType(type.get());
                } else {
                    tools.add(visibleTool(path));
                }
            } catch (Refusal e) {
                if (paths.size() == 1) {
                    throw e;
                }
                page.remark(e.failure().message() + ". " + e.failure().hint());
            }
        }
        return tools;
    }
}
