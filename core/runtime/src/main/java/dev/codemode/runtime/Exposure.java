package dev.codemode.runtime;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Spelling;
import dev.codemode.connectors.config.Section;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The setting {@code expose}: what agents are offered beside the two tools that are always listed.
 *
 * @param paths of upstream tools, such as {@code up.add} or {@code up.get_*}
 */
record Exposure(Set<BuiltIn> builtIns, List<String> paths) {

    static Exposure read(Section section) {
        Set<BuiltIn> builtIns = EnumSet.noneOf(BuiltIn.class);
        List<String> paths = new ArrayList<>();
        List<String> names = Stream.of(BuiltIn.values()).map(BuiltIn::toolName).toList();
        for (String name : section.strings()) {
            if (name.contains(".")) {
                paths.add(name);
            } else {
                BuiltIn.named(name)
                        .ifPresentOrElse(
                                builtIns::add,
                                () -> section.problem(
                                        "names %s, which is neither a built-in tool nor a path such as server.tool%s"
                                                .formatted(name, Spelling.suggestion(name, names))));
            }
        }
        return new Exposure(builtIns, paths);
    }

    boolean has(BuiltIn tool) {
        return tool.isAlwaysListed() || builtIns.contains(tool);
    }

    List<AgentTools.Definition> definitions(Services services) throws InterruptedException {
        List<AgentTools.Definition> definitions = new ArrayList<>();
        builtIns.stream().filter(tool -> !tool.isAlwaysListed()).forEach(tool -> definitions.add(tool.definition()));
        exposed(services.directory().visibleSoFar(servers(services.directory()), ToolDirectory.BRIEF))
                .forEach((name, tool) ->
                        definitions.add(AgentTools.Definition.of(name, tool.tool(), services.secrets())));
        return definitions;
    }

    /** The path of the upstream tool that is listed under the name, or would be if its server were up. */
    Optional<String> pathOf(String name, ToolDirectory directory) throws InterruptedException {
        if (servers(directory).stream().noneMatch(server -> name.startsWith(FlatNames.plain(server, "")))) {
            return Optional.empty();
        }
        ToolDirectory.Survey survey = directory.visible(servers(directory), ToolDirectory.BRIEF);
        return Optional.ofNullable(exposed(survey).get(name))
                .map(NamedTool::exactPath)
                .or(() -> paths.stream()
                        .filter(path -> directory
                                .split(path)
                                .filter(parts -> survey.missing().containsKey(parts.getKey())
                                        && FlatNames.plain(parts.getKey(), parts.getValue())
                                                .equals(name))
                                .isPresent())
                        .findFirst());
    }

    private List<ServerName> servers(ToolDirectory directory) {
        return directory.names().stream()
                .filter(server -> paths.stream().anyMatch(path -> leadsTo(server, path, directory)))
                .toList();
    }

    /** Looking a name up ignores punctuation, so by that alone {@code git*} would stop at a server named git. */
    private static boolean leadsTo(ServerName server, String path, ToolDirectory directory) {
        Glob start = new Glob(path.substring(0, path.indexOf('.')));
        return start.matches(server.exact())
                || start.matches(server.identifier())
                || directory
                        .split(path)
                        .filter(parts -> parts.getKey().equals(server))
                        .isPresent();
    }

    private Map<String, NamedTool> exposed(ToolDirectory.Survey survey) {
        return FlatNames.of(survey.tools().stream()
                .filter(tool -> paths.stream().anyMatch(path -> Policy.matches(path, tool)))
                .toList());
    }
}
