package dev.codemode.runtime;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.ToolSearch;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.typegen.Declarations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Shows tools as TypeScript. A tool that the policy denies is never among them. */
public final class Definitions {
    static final int DEFAULT_LIMIT = 10;

    /** Room for the remark that says what was left out. */
    private static final int REMARK_CHARS = 200;

    /** What an agent asks to see. An empty query, list or limit does not narrow anything. */
    record Selection(String query, List<String> servers, List<String> tools, Optional<Integer> limit) {}

    /** Declarations, and for each server that is missing from them, the reason. */
    public record TypeFile(String text, List<String> problems) {}

    private final ToolDirectory directory;
    private final ToolResolver resolver;
    private final Shelf shelf;
    private final Secrets secrets;
    private final int maxChars;

    Definitions(ToolDirectory directory, Shelf shelf, Secrets secrets, int maxChars) {
        this.directory = directory;
        this.resolver = new ToolResolver(directory);
        this.shelf = shelf;
        this.secrets = secrets;
        this.maxChars = maxChars;
    }

    /**
     * The whole declarations of these servers, or of all if none is named.
     *
     * @throws IllegalArgumentException if there is no server of one of the names
     */
    public TypeFile typeFile(List<String> servers) throws InterruptedException {
        try {
            ToolDirectory.Survey survey = survey(servers, ToolDirectory.PATIENT);
            return new TypeFile(
                    secrets.redact(declare(survey)),
                    problems(survey).stream().map(secrets::redact).toList());
        } catch (Refusal e) {
            throw new IllegalArgumentException(
                    e.failure().message() + ". " + e.failure().hint(), e);
        }
    }

    /** For an agent, and so within the limit on output. */
    String show(Selection selection) throws Refusal, InterruptedException {
        List<String> remarks = new ArrayList<>();
        List<NamedTool> tools = lookUp(selection.tools(), remarks);
        if (selection.tools().isEmpty()
                || !selection.query().isBlank()
                || !selection.servers().isEmpty()) {
            Duration patience = selection.servers().isEmpty() ? ToolDirectory.BRIEF : ToolDirectory.PATIENT;
            ToolDirectory.Survey survey = survey(selection.servers(), patience);
            if (selection.tools().isEmpty()
                    && selection.query().isBlank()
                    && selection.limit().isEmpty()) {
                String whole = declare(survey);
                return bounded(whole.length() <= maxChars ? whole : overview(survey));
            }
            remarks.addAll(problems(survey));
            if (!selection.query().isBlank()) {
                tools.addAll(ToolSearch.search(
                        survey.tools(), selection.query(), selection.limit().orElse(DEFAULT_LIMIT)));
            } else if (selection.tools().isEmpty()) {
                tools.addAll(survey.tools().stream()
                        .limit(selection.limit().orElseThrow())
                        .toList());
            }
        }
        if (tools.isEmpty() && !selection.query().isBlank()) {
            remarks.add("No tool matches. Try other words. " + resolver.listServers());
        }
        String notes = remarks.stream().map(Declarations::remark).collect(joining());
        return bounded(declareFirstThatFit(tools.stream().distinct().toList(), maxChars - notes.length()) + notes);
    }

    /** For a script, and so whole. The path is a server's, a tool's, or empty for everything. */
    String help(String path) throws Refusal, InterruptedException {
        if (path.isEmpty()) {
            return declare(survey(List.of(), ToolDirectory.BRIEF));
        }
        if (path.equals(ServerName.SNIPPETS.path())) {
            return Declarations.of(shelf.contents().asServer());
        }
        Optional<ServerName> server = directory.find(path);
        return server.isPresent()
                ? Declarations.of(directory.withoutDenied(directory.await(server.get())))
                : Declarations.of(visibleTool(path));
    }

    List<NamedTool> search(String query, int limit) throws Refusal, InterruptedException {
        return ToolSearch.search(survey(List.of(), ToolDirectory.BRIEF).tools(), query, limit);
    }

    private NamedTool visibleTool(String path) throws Refusal, InterruptedException {
        String library = ServerName.SNIPPETS.path() + ".";
        List<NamedTool> snippets = path.startsWith(library)
                ? shelf.contents().asServer().find(path.substring(library.length()))
                : List.of();
        if (!snippets.isEmpty()) {
            return snippets.getFirst();
        }
        NamedTool tool = resolver.resolvePath(path);
        if (!directory.isVisible(tool)) {
            throw new Refusal(ErrorCode.DENIED, "The policy denies that tool", "");
        }
        return tool;
    }

    private List<NamedTool> lookUp(List<String> paths, List<String> remarks) throws Refusal, InterruptedException {
        List<NamedTool> tools = new ArrayList<>();
        for (String path : paths) {
            try {
                tools.add(visibleTool(path));
            } catch (Refusal e) {
                if (paths.size() == 1) {
                    throw e;
                }
                remarks.add(e.failure().message() + ". " + e.failure().hint());
            }
        }
        return tools;
    }

    /** The servers of these names, or all of them. The snippets count as one. */
    private ToolDirectory.Survey survey(List<String> servers, Duration patience) throws Refusal, InterruptedException {
        List<ServerName> names = new ArrayList<>(servers.isEmpty() ? directory.names() : List.of());
        for (String server : servers) {
            directory.find(server).ifPresent(names::add);
            if (directory.find(server).isEmpty() && !server.equals(ServerName.SNIPPETS.path())) {
                throw new Refusal(ErrorCode.UNKNOWN_TOOL, "There is no server named " + server, resolver.listServers());
            }
        }
        ToolDirectory.Survey survey = directory.visible(names, patience);
        List<Server> found = new ArrayList<>(survey.servers());
        if (servers.isEmpty() || servers.contains(ServerName.SNIPPETS.path())) {
            Optional.of(shelf.contents().asServer())
                    .filter(library -> !library.tools().isEmpty())
                    .ifPresent(found::add);
        }
        return new ToolDirectory.Survey(found, survey.missing());
    }

    private String declare(ToolDirectory.Survey survey) {
        if (survey.servers().isEmpty() && survey.missing().isEmpty()) {
            return Declarations.remark(directory.names().isEmpty() ? resolver.listServers() : "There are no snippets.");
        }
        return survey.servers().stream().map(Declarations::of).collect(joining())
                + problems(survey).stream().map(Declarations::remark).collect(joining());
    }

    private static List<String> problems(ToolDirectory.Survey survey) {
        return survey.missing().entrySet().stream()
                .map(missing ->
                        "%s is unavailable: %s".formatted(missing.getKey().path(), missing.getValue()))
                .toList();
    }

    private static String declareFirstThatFit(List<NamedTool> tools, int room) {
        String whole = declareTogether(tools);
        if (whole.length() <= room || tools.size() == 1) {
            return whole;
        }
        int count = 1;
        while (count < tools.size()
                && declareTogether(tools.subList(0, count + 1)).length() <= room - REMARK_CHARS) {
            count++;
        }
        String rest = tools.stream().skip(count).map(NamedTool::path).collect(joining(", "));
        return declareTogether(tools.subList(0, count))
                + Declarations.remark("Did not fit; ask for them by `tools`: " + rest);
    }

    private static String declareTogether(List<NamedTool> tools) {
        Map<ServerName, List<NamedTool>> byServer =
                tools.stream().collect(groupingBy(NamedTool::server, LinkedHashMap::new, toList()));
        return byServer.entrySet().stream()
                .map(entry -> Declarations.of(new Server(entry.getKey(), "", entry.getValue())))
                .collect(joining());
    }

    /** Each server gets an equal share of the room, for as many of its tools' names as fit. */
    private String overview(ToolDirectory.Survey survey) {
        String advice = Declarations.remark(
                        "Too many tools to declare at once. Narrow down with `query` (what you want to do), `tools` (server.tool paths) or `servers`.")
                + problems(survey).stream().map(Declarations::remark).collect(joining());
        int share = (maxChars - advice.length()) / Math.max(1, survey.servers().size());
        StringBuilder overview = new StringBuilder(advice);
        for (Server server : survey.servers()) {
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
        }
        return overview.toString();
    }

    private String bounded(String text) {
        String safe = secrets.redact(text);
        String remark = "\n" + Declarations.remark("Cut here. In a script, help(path) gives the whole declaration.");
        return safe.length() <= maxChars ? safe : safe.substring(0, maxChars - remark.length()) + remark;
    }
}
