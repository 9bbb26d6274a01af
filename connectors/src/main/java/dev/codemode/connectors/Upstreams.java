package dev.codemode.connectors;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.ToolSource;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The servers that a configuration describes, and the secrets among their settings. */
public final class Upstreams {
    /** VS Code says "servers". */
    private static final List<String> ROOT_KEYS = List.of("mcpServers", "servers");

    private static final int CONNECT_TIMEOUT_MS = 20_000;
    private static final int DAY_MS = 86_400_000;

    private final Map<String, String> environment;
    private final Path directory;
    private final int maxResultBytes;
    private final SecretSpotter spotter = new SecretSpotter();
    private final List<ToolSource> sources = new ArrayList<>();

    private Upstreams(Map<String, String> environment, Path directory, int maxResultBytes) {
        this.environment = environment;
        this.directory = directory;
        this.maxResultBytes = maxResultBytes;
    }

    /**
     * Starts nothing. Problems are noted in the configuration.
     *
     * @param directory what a relative {@code cwd} is relative to
     */
    public static Upstreams read(Section config, Path directory, Map<String, String> environment, int maxResultBytes) {
        Upstreams upstreams = new Upstreams(environment, directory, maxResultBytes);
        Set<String> names = new HashSet<>();
        for (String rootKey : ROOT_KEYS) {
            for (String name : config.get(rootKey).keys()) {
                Section entry = config.get(rootKey).get(name);
                if (name.isEmpty() || !names.add(name)) {
                    entry.problem(name.isEmpty() ? "has an empty name" : "is defined twice");
                }
                upstreams.readEntry(name, entry);
            }
        }
        upstreams.readListedSecrets(config.get("codemode").get("secrets"));
        return upstreams;
    }

    public List<ToolSource> sources() {
        return List.copyOf(sources);
    }

    /** Each secret's value, by a label that stays the same when the value is rotated. */
    public Map<String, String> secrets() {
        return Map.copyOf(spotter.secrets());
    }

    private void readEntry(String name, Section entry) {
        List<String> keys = entry.required().keys();
        if (entry.get("disabled").bool().orElse(false)
                || !entry.get("enabled").bool().orElse(true)) {
            return;
        }
        Variables variables = new Variables(environment);
        Map<String, String> env = readValues(entry.get("env"), variables);
        readValues(entry.get("headers"), variables);
        variables.used().forEach(spotter::considerVariable);
        if (keys.contains("command")) {
            sources.add(readStdio(name, entry, env, variables));
        } else if (keys.contains("url") || keys.contains("openapi")) {
            sources.add(new UnavailableSource(name, "only servers with a command are supported so far"));
        } else if (entry.node().isObject()) {
            entry.problem("needs a command");
        }
    }

    private ToolSource readStdio(String name, Section entry, Map<String, String> env, Variables variables) {
        List<String> command = new ArrayList<>();
        command.add(variables.expand(entry.get("command").required().string().orElse("?")));
        if (command.getFirst().isBlank() && variables.unset().isEmpty()) {
            entry.get("command").problem("is empty");
        }
        entry.get("args")
                .elements()
                .forEach(argument ->
                        command.add(variables.expand(argument.required().text().orElse(""))));
        spotter.considerArguments(entry.path() + ".args", command.subList(1, command.size()));
        StdioServer server = new StdioServer(
                name,
                new ServerCommand(command, workingDirectory(entry.get("cwd"), variables), environment, env),
                new Marks(
                        globs(entry.get("readOnly")), globs(entry.get("idempotent")), globs(entry.get("destructive"))),
                Duration.ofMillis(
                        entry.get("connectTimeoutMs").integer(1, DAY_MS).orElse(CONNECT_TIMEOUT_MS)),
                Duration.ofMillis(entry.get("timeoutMs").integer(1, DAY_MS).orElse(DAY_MS)),
                maxResultBytes);
        variables.used().forEach((variable, value) -> spotter.consider("$" + variable, variable, value));
        return variables.unset().isEmpty()
                ? new McpSource(server)
                : new UnavailableSource(
                        name,
                        "its configuration uses " + String.join(" and ", variables.unset()) + ", which is not set");
    }

    private Path workingDirectory(Section cwd, Variables variables) {
        Optional<String> given = cwd.string().map(variables::expand);
        try {
            return given.isPresent()
                    ? directory.resolve(given.get())
                    : Path.of("").toAbsolutePath();
        } catch (InvalidPathException _) {
            cwd.problem("is not a path");
            return directory;
        }
    }

    private Map<String, String> readValues(Section section, Variables variables) {
        Map<String, String> values = new LinkedHashMap<>();
        for (String key : section.keys()) {
            section.get(key).text().map(variables::expand).ifPresent(value -> {
                values.put(key, value);
                spotter.consider(section.get(key).path(), key, value);
            });
        }
        return values;
    }

    private void readListedSecrets(Section secrets) {
        for (Section secret : secrets.elements()) {
            secret.string().ifPresent(value -> spotter.add(secret.path(), new Variables(environment).expand(value)));
        }
    }

    private static List<Glob> globs(Section section) {
        return section.strings().stream().map(Glob::new).toList();
    }
}
