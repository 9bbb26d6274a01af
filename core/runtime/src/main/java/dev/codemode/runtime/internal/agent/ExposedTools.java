package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.BuiltIn;
import dev.codemode.runtime.internal.settings.Exposure;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.runtime.internal.tools.FlatNames;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tools that the setting {@code expose} offers to agents. */
public record ExposedTools(Exposure exposure, ToolDirectory directory, Secrets secrets) {
    Optional<BuiltIn> builtIn(String name) {
        return BuiltIn.named(name).filter(exposure::has);
    }

    List<ToolDefinition> definitions() throws InterruptedException {
        List<ToolDefinition> definitions = new ArrayList<>();
        exposure.builtIns().stream()
                .filter(tool -> !tool.isAlwaysListed())
                .forEach(tool -> definitions.add(ToolDefinition.of(tool)));
        exposed(directory.visibleSoFar(servers(), ToolDirectory.BRIEF))
                .forEach((name, tool) -> definitions.add(ToolDefinition.of(name, tool.tool(), secrets)));
        return definitions;
    }

    /** The path of the upstream tool that is listed under the name, or would be if its server were up. */
    Optional<String> pathOf(String name) throws InterruptedException {
        if (servers().stream().noneMatch(server -> name.startsWith(FlatNames.plain(server, "")))) {
            return Optional.empty();
        }
        ToolDirectory.Survey survey = directory.visible(servers(), ToolDirectory.BRIEF);
        return Optional.ofNullable(exposed(survey).get(name))
                .map(NamedTool::exactPath)
                .or(() -> exposure.paths().stream()
                        .filter(path -> directory
                                .split(path)
                                .filter(parts -> survey.missing().containsKey(parts.getKey())
                                        && FlatNames.plain(parts.getKey(), parts.getValue())
                                                .equals(name))
                                .isPresent())
                        .findFirst());
    }

    private List<ServerName> servers() {
        return directory.names().stream()
                .filter(server -> exposure.paths().stream().anyMatch(path -> leadsTo(server, path)))
                .toList();
    }

    /** Looking a name up ignores punctuation, so by that alone {@code git*} would stop at a server named git. */
    private boolean leadsTo(ServerName server, String path) {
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
                .filter(tool -> exposure.paths().stream().anyMatch(path -> Policy.matches(path, tool)))
                .toList());
    }
}
