package dev.codemode.benchmarks.model;

import static java.util.stream.Collectors.toMap;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The home that all chats in code mode share, and in which the gateway learns. */
record GatewayHome(Path checkout, Path folder) {

    /** Puts servers behind the gateway, and returns the configuration with which an agent's program starts it. */
    String serving(String servers) throws IOException {
        Path file = Files.writeString(Files.createDirectories(folder).resolve("config.json"), servers);
        Map<String, Object> gateway = Map.of(
                "command", checkout.resolve("bin/codemode").toString(),
                "args", List.of("serve"),
                "env",
                        Map.of(
                                "CODEMODE_HOME", folder.toString(),
                                "CODEMODE_CONFIG", file.toString(),
                                "JAVA_HOME", System.getProperty("java.home")));
        return Json.write(Map.of("mcpServers", Map.of("codemode", gateway)));
    }

    /** How often each snippet has been run, by its name. */
    Map<String, Integer> snippetRuns() {
        try (Codemode codemode =
                Codemode.builder().home(folder).configJson("{}").build()) {
            return codemode.snippets().describeAll().stream()
                    .collect(toMap(
                            snippet -> Json.text(snippet.path("name")),
                            snippet -> snippet.path("runs").intValue()));
        }
    }
}
