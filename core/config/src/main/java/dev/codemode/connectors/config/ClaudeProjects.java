package dev.codemode.connectors.config;

import dev.codemode.connectors.config.internal.WorkingDirectory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The part of Claude Code's file that it keeps for each project, under the project's folder. */
final class ClaudeProjects {
    private ClaudeProjects() {}

    /** That of the working directory, or else of the repository that it is in. It may be absent. */
    static Section current(Section config) {
        Section projects = config.get("projects");
        Path here = WorkingDirectory.get();
        if (!projects.node().isObject() || projects.node().has(here.toString())) {
            return projects.get(here.toString());
        }
        return projects.get(Stream.iterate(here, Objects::nonNull, Path::getParent)
                .filter(folder -> Files.exists(folder.resolve(".git")))
                .findFirst()
                .orElse(here)
                .toString());
    }

    /** By their folders. */
    static Map<String, JsonNode> others(Section config) {
        String current = current(config).path();
        Map<String, JsonNode> others = new LinkedHashMap<>();
        config.node().path("projects").forEachEntry((folder, project) -> {
            if (!config.get("projects").get(folder).path().equals(current)) {
                others.put(folder, project);
            }
        });
        return others;
    }
}
