package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.ConfigException;
import dev.codemode.connectors.ConfigFile;
import dev.codemode.connectors.FileSource;
import dev.codemode.connectors.Section;
import dev.codemode.connectors.Upstreams;
import dev.codemode.sandbox.Limit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A gateway: tools, a sandbox to call them from, and a memory of what was done. Safe to use from many threads. */
public final class Codemode implements AutoCloseable {
    private final Services services;
    private final Runner runner;
    private final List<String> warnings;

    private Codemode(Services services, boolean keepWarm, List<String> warnings) {
        this.services = services;
        this.runner = new Runner(services, keepWarm);
        this.warnings = warnings;
    }

    public static Builder builder() {
        return new Builder();
    }

    /**
     * Runs a script and waits for it. A script's failure is a reply, not an exception. An interrupt cancels the run.
     *
     * @throws IllegalArgumentException if the request has no code, or resumes a run that is not in the journal
     */
    public Reply run(RunRequest request) {
        return runner.run(request);
    }

    /** Starts, in the background, what runs will need. Without this, each part starts when it is first used. */
    public void warmUp() {
        runner.warmUp();
    }

    /** The tools: their types, their costs, and search. The consumer is told of each server that does not answer. */
    public Discovery discovery(Consumer<String> problems) {
        return new Discovery(services, problems);
    }

    /** The journal of runs, and the way to approve a paused one. */
    public Runs runs() {
        return new Runs(services);
    }

    /** The library of saved scripts. */
    public Snippets snippets() {
        return new Snippets(services);
    }

    /** The tools that an agent is given. */
    public AgentTools agentTools() {
        return new AgentTools(this, services);
    }

    /** What was odd about the configuration, though not wrong. */
    public List<String> warnings() {
        return warnings;
    }

    public Path home() {
        return services.home();
    }

    /** The text without any configured secret. */
    public String redact(String text) {
        return services.secrets().redact(text);
    }

    /** Cancels the runs that are under way, and ends every process that the gateway started. */
    @Override
    public void close() {
        runner.close();
        services.search().close();
        services.observations().close();
        services.directory().close();
        services.database().close();
    }

    /** What is not set here comes from the environment, as it does for the command line. */
    public static final class Builder {
        private final List<ToolSource> sources = new ArrayList<>();
        private Map<String, String> environment = System.getenv();
        private @Nullable Path home;
        private @Nullable Path config;
        private @Nullable Path files;
        private boolean keepWarm;

        private Builder() {}

        public Builder environment(Map<String, String> environment) {
            this.environment = Map.copyOf(environment);
            return this;
        }

        public Builder home(Path home) {
            this.home = home;
            return this;
        }

        public Builder config(Path file) {
            this.config = file;
            return this;
        }

        /** Adds the server {@code files}, which reads this folder. */
        public Builder files(Path folder) {
            this.files = folder;
            return this;
        }

        public Builder source(ToolSource source) {
            sources.add(source);
            return this;
        }

        /** For a gateway that will serve many runs: keeps a spare worker, and on warm-up asks each server whose tools are not known. */
        public Builder keepWarm() {
            this.keepWarm = true;
            return this;
        }

        /** Reads the configuration and starts nothing. Throws {@link ConfigException} with all that is wrong in it. */
        public Codemode build() {
            Path homeFolder = Home.prepare(Optional.ofNullable(home)
                    .or(() -> variable("CODEMODE_HOME"))
                    .or(() -> variable("HOME").map(user -> user.resolve(".codemode")))
                    .orElseGet(() -> Path.of(System.getProperty("user.home"), ".codemode")));
            Optional<Path> file = Optional.ofNullable(config)
                    .or(() -> variable("CODEMODE_CONFIG"))
                    .or(() -> variable("MCP_CONFIG_PATH"))
                    .or(() -> Optional.of(homeFolder.resolve("config.json")).filter(Files::exists));
            Section root = file.map(ConfigFile::read).orElseGet(() -> Section.root(Json.object()));
            Path folder =
                    file.map(path -> path.toAbsolutePath().resolveSibling("")).orElse(homeFolder);
            Settings settings = Settings.read(root, folder, environment);
            int maxResultBytes = settings.limits().get(Limit.TOOL_RESULT_BYTES);
            Upstreams upstreams = Upstreams.read(root, folder, environment, maxResultBytes);
            List<String> warnings = root.finish(file.map(Path::toString).orElse(""));
            List<ToolSource> all = Stream.of(
                            upstreams.sources(),
                            files == null
                                    ? List.<ToolSource>of()
                                    : List.<ToolSource>of(new FileSource(files, maxResultBytes)),
                            sources)
                    .flatMap(List::stream)
                    .toList();
            requireDistinctNames(all);
            return new Codemode(
                    Services.create(homeFolder, settings, all, new Secrets(upstreams.secrets()), keepWarm),
                    keepWarm,
                    warnings);
        }

        private Optional<Path> variable(String name) {
            return Optional.ofNullable(environment.get(name))
                    .filter(value -> !value.isEmpty())
                    .map(Path::of);
        }

        private static void requireDistinctNames(List<ToolSource> sources) {
            Set<String> names = new HashSet<>();
            for (ToolSource source : sources) {
                if (!names.add(source.name())) {
                    throw new ConfigException(
                            source.name(), List.of("two servers have this name; rename the configured one"));
                }
            }
        }
    }
}
