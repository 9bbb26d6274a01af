package dev.codemode.runtime.internal.tools;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Spelling;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the one tool that a script's spelling means, or says what it may have meant. */
public record ToolResolver(ToolDirectory directory) {
    private static final int LISTED_CHARS = 400;

    /** Calling one of these on an unknown name is a slip in a variable's name, not a guess at a server. */
    private static final Set<String> BUILT_IN_METHODS = Set.of("""
            at concat entries every filter find flatMap forEach includes indexOf join keys map match pop push reduce \
            replace slice some sort split startsWith then toString trim values""".split(" ", -1));

    /** The server is empty for a spelling such as {@code tools.add} or {@code up_add}. */
    public NamedTool resolve(String server, String tool) throws Refusal, InterruptedException {
        if (server.isEmpty()) {
            List<NamedTool> found = findAnywhere(directory.survey(directory.names(), ToolDirectory.BRIEF), tool);
            NamedTool known = found.isEmpty() ? resolveAmongAll(tool) : only(found, tool);
            // What was found may be from a stored list, and a call goes by what the server says now.
            return resolve(known.server().exact(), known.tool().name());
        }
        Optional<ServerName> name = directory.find(server);
        if (name.isEmpty()) {
            throw new Refusal(unknownServer(server, tool));
        }
        Server connected = directory.await(name.get());
        List<NamedTool> found = connected.find(tool);
        if (found.isEmpty()) {
            // The server may have gained the tool without saying so.
            connected = directory.awaitAfresh(name.get());
            found = connected.find(tool);
        }
        if (found.isEmpty()) {
            throw unknownTool(connected, tool);
        }
        return only(found, name.get().path() + "." + tool);
    }

    /** Resolves {@code server.tool}, or any spelling that works under {@code tools}. */
    public NamedTool resolvePath(String path) throws Refusal, InterruptedException {
        Optional<Map.Entry<ServerName, String>> parts = directory.split(path);
        return parts.isPresent()
                ? resolve(parts.get().getKey().exact(), parts.get().getValue())
                : resolve("", path);
    }

    /** Whether a global is a server's identifier and a tool's name joined. If that server is down, calling says so. */
    public boolean isFlatName(String global) throws InterruptedException {
        List<ServerName> owners = directory.names().stream()
                .filter(name -> global.startsWith(name.identifier() + "_"))
                .toList();
        for (ServerName owner : owners) {
            var _ = directory.isLive(owner);
        }
        ToolDirectory.Survey survey = directory.survey(owners, ToolDirectory.PATIENT);
        return !survey.missing().isEmpty() || !findAnywhere(survey, global).isEmpty();
    }

    /** Improves a ReferenceError about something like {@code functions.save}, if it was an attempt to call a tool. */
    public Failure explainMissing(String callee, Failure failure) throws InterruptedException {
        String[] parts = callee.split("\\.", 2);
        Optional<ServerName> server = Spelling.nearest(parts[0], directory.names(), ServerName::exact);
        if (parts.length == 2) {
            boolean looksLikeTool = !BUILT_IN_METHODS.contains(parts[1]) && !Character.isUpperCase(callee.charAt(0));
            return looksLikeTool || server.isPresent()
                    ? failure.withCode(ErrorCode.UNKNOWN_TOOL)
                            .withHint(unknownServer(parts[0], parts[1]).hint())
                    : failure;
        }
        List<NamedTool> tools = visibleTools();
        Optional<NamedTool> meant = tools.stream()
                .filter(tool -> Identifiers.fold(tool.identifier()).equals(Identifiers.fold(callee)))
                .findFirst()
                .or(() -> Spelling.nearest(
                        callee,
                        tools.stream()
                                .filter(tool -> callee.startsWith(tool.server().identifier() + "_"))
                                .toList(),
                        NamedTool::path));
        return meant.map(tool -> failure.withCode(ErrorCode.UNKNOWN_TOOL).withHint(didYouMean(tool.path())))
                .orElseGet(() -> failure.withHint(
                        server.map(name -> didYouMean(name.path())).orElse("")));
    }

    public String listServers() {
        return directory.names().isEmpty()
                ? "No servers are configured."
                : "The servers are "
                        + listed(
                                directory.names().stream().map(ServerName::path).toList()) + ".";
    }

    private NamedTool resolveAmongAll(String tool) throws Refusal, InterruptedException {
        for (ServerName name : directory.names()) {
            if (tool.startsWith(name.identifier() + "_")) {
                directory.await(name);
            }
        }
        ToolDirectory.Survey survey = directory.survey(directory.names(), ToolDirectory.PATIENT);
        List<NamedTool> found = findAnywhere(survey, tool);
        if (found.isEmpty()) {
            String down = survey.missing().keySet().stream()
                    .map(name -> " " + name.path() + " is unavailable.")
                    .collect(joining());
            throw new Refusal(
                    ErrorCode.UNKNOWN_TOOL,
                    "No server has a tool named " + tool,
                    suggest(tool, visibleTools()) + " " + listServers() + down);
        }
        return only(found, tool);
    }

    /** Exact spellings come before those that differ in style, across servers as within one. */
    private static List<NamedTool> findAnywhere(ToolDirectory.Survey survey, String spelling) {
        List<NamedTool> exact = new ArrayList<>();
        List<NamedTool> similar = new ArrayList<>();
        for (Server server : survey.servers()) {
            Stream<String> prefixes = Stream.of(
                            server.name().identifier(), server.name().exact())
                    .flatMap(name -> Stream.of(name + "_", name + "."));
            Stream.concat(Stream.of(""), prefixes).filter(spelling::startsWith).forEach(prefix -> {
                String rest = spelling.substring(prefix.length());
                for (NamedTool tool : server.find(rest)) {
                    boolean isExact =
                            tool.identifier().equals(rest) || tool.tool().name().equals(rest);
                    (isExact ? exact : similar).add(tool);
                }
            });
        }
        return (exact.isEmpty() ? similar : exact).stream().distinct().toList();
    }

    /** Of several candidates, those that are denied do not count. */
    private NamedTool only(List<NamedTool> candidates, String spelling) throws Refusal {
        if (candidates.size() == 1) {
            return candidates.getFirst();
        }
        List<NamedTool> visible =
                candidates.stream().filter(directory::isVisible).toList();
        if (visible.size() > 1) {
            throw new Refusal(
                    ErrorCode.UNKNOWN_TOOL,
                    spelling + " could mean more than one tool",
                    "Write one of "
                            + listed(visible.stream().map(NamedTool::path).toList()) + ".");
        }
        return visible.isEmpty() ? candidates.getFirst() : visible.getFirst();
    }

    private Refusal unknownTool(Server server, String tool) throws InterruptedException {
        List<NamedTool> own = directory.withoutDenied(server).tools();
        List<NamedTool> namesakes = visibleTools().stream()
                .filter(other -> Identifiers.fold(other.identifier()).equals(Identifiers.fold(tool)))
                .toList();
        return new Refusal(
                ErrorCode.UNKNOWN_TOOL,
                "%s has no tool named %s".formatted(server.name().path(), tool),
                suggest(tool, namesakes.isEmpty() ? own : namesakes)
                        + (own.isEmpty()
                                ? ""
                                : " It has "
                                        + listed(own.stream()
                                                .map(NamedTool::identifier)
                                                .toList()) + "."));
    }

    private Failure unknownServer(String server, String tool) throws InterruptedException {
        Optional<ServerName> near = Spelling.nearest(server, directory.names(), ServerName::exact);
        List<NamedTool> tools = visibleTools();
        String suggestion = near.map(name -> suggest(
                        tool,
                        tools.stream().filter(own -> own.server().equals(name)).toList()))
                .filter(text -> !text.isEmpty())
                .orElseGet(() -> suggest(tool, tools));
        return new Failure(ErrorCode.UNKNOWN_TOOL, "There is no server named " + server)
                .withHint(suggestion + " " + listServers());
    }

    private List<NamedTool> visibleTools() throws InterruptedException {
        return directory.visible(directory.names(), ToolDirectory.BRIEF).tools();
    }

    private static String suggest(String tool, List<NamedTool> candidates) {
        return Spelling.nearest(tool, candidates, NamedTool::identifier)
                .or(() -> Spelling.sharingWords(tool, candidates, NamedTool::identifier))
                .map(near -> didYouMean(near.path()))
                .orElse("");
    }

    private static String didYouMean(String path) {
        return "Did you mean " + path + "?";
    }

    private static String listed(List<String> names) {
        int count = 0;
        for (int chars = 0; count < names.size() && (chars += names.get(count).length() + 2) <= LISTED_CHARS; ) {
            count++;
        }
        String first = String.join(", ", names.subList(0, count));
        return count < names.size() ? first + " and " + (names.size() - count) + " more" : first;
    }
}
