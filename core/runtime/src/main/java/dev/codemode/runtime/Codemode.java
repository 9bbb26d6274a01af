package dev.codemode.runtime;

import static java.lang.System.Logger.Level.DEBUG;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.store.StoreException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A gateway: tools, a sandbox to call them from, and a memory of what was done. Safe to use from many threads. */
public final class Codemode implements AutoCloseable {

    private final Foundation foundation;
    private final Snapshots snapshots;
    private final User user;

    private Codemode(Snapshots snapshots, User user) {
        this.foundation = snapshots.foundation();
        this.snapshots = snapshots;
        this.user = user;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** The same gateway, as another user has it. Closing either closes both. */
    public Codemode as(User other) {
        return new Codemode(snapshots, other);
    }

    public User user() {
        return user;
    }

    /**
     * Runs a script and waits for it. A script's failure is a reply, not an exception. An interrupt cancels the run.
     *
     * @throws IllegalArgumentException if the request has no code, or resumes a run that is not in the journal
     */
    public Reply run(RunRequest request) {
        long start = System.nanoTime();
        Services services = services();
        Reply reply;
        try (ActiveRuns.Registration _ =
                snapshots.threads().enter(user, services.settings().http().concurrentRuns())) {
            reply = new Runner(services).run(request);
        } catch (Refusal e) {
            reply = new Runner(services).refuse(e.failure());
        }
        foundation.statistics().monitor().runEnded(user, reply, Duration.ofNanos(System.nanoTime() - start));
        return reply;
    }

    /** Like {@link #run(RunRequest)}, for a script with no argument, in the default session. */
    public Reply run(String code) {
        return run(RunRequest.of(code));
    }

    /** A request for one call of the tool at {@code server.tool}. Give it an argument to pass one on. */
    public RunRequest callOf(String path) {
        return RunRequest.of("").withCode(services().directory().spell(path) + "(args)", RunRequest.Writer.GATEWAY);
    }

    /** Starts, in the background, what runs will need. Without this, each part starts when it is first used. */
    public void warmUp() {
        Services services = services();
        var _ = services.sandbox().get();
        Thread.startVirtualThread(() -> {
            try {
                var _ = services.database().read(_ -> true);
            } catch (StoreException e) {
                leaveToFirstRun(e);
            }
            if (!services.directory().names().isEmpty()) {
                services.validator().warmUp();
            }
        });
    }

    /**
     * For a gateway that will serve many runs: in its first idle seconds, runs made-up scripts that touch no tool and
     * leave no trace, so that the JVMs have compiled what real ones need.
     */
    public void practise() {
        Thread.ofVirtual().name("practice").start(new JitWarmUp(this, snapshots.threads())::run);
    }

    /**
     * Names the client that servers are told about when they start, and that they ask when no call is open. Then starts
     * asking, in the background, each server whose tools are not known.
     */
    public void attach(Client client) {
        foundation.clients().attach(client);
        Thread.startVirtualThread(() -> {
            try {
                services().directory().discoverAll();
            } catch (StoreException e) {
                leaveToFirstRun(e);
            }
        });
    }

    /** Tells the servers that are running to ask the attached client for its roots again. */
    public void rootsChanged() {
        services().directory().sources().forEach(ToolSource::rootsChanged);
    }

    /** The tools: their types, their costs, and search. The consumer is told of each server that does not answer. */
    public Discovery discovery(Consumer<String> problems) {
        return new Discovery(services(), problems);
    }

    /** The configured servers. */
    public Servers servers() {
        return new Servers(services(), snapshots.contents().servers());
    }

    /** The journal of runs, and the way to approve a paused one. */
    public Runs runs() {
        return new Runs(services());
    }

    /** The library of saved scripts. */
    public Snippets snippets() {
        return new Snippets(services());
    }

    /** Users' private snippets and all candidates, for an admin to publish or turn down. */
    public Review review() {
        return new Review(services());
    }

    /** The queue of snippet calls. */
    public Jobs jobs() {
        return new Jobs(services());
    }

    public Triggers triggers() {
        return new Triggers(services());
    }

    /** Starts running queued jobs and firing timed triggers in this process. Close the node before the gateway. */
    public Node startNode() {
        return new Node(as(User.LOCAL));
    }

    /** The settings for serving over HTTP, as the configuration has them now. */
    public HttpSettings httpSettings() {
        return snapshots.current().settings().http();
    }

    /** Stored sessions of one kind, each of which ends when it has not been used for that long. */
    public Visits visits(String kind, Duration idleTime) {
        return new Visits(foundation.database(), kind, idleTime);
    }

    /** Where state is kept, and who works on it: {@code {database, nodes}}. Throws if that cannot be reached. */
    public JsonNode cluster() {
        ObjectNode cluster = Json.object().put("database", foundation.storage().name());
        Node.alive(foundation.database()).forEach(cluster.putArray("nodes")::add);
        return cluster;
    }

    /** The tools that an agent is given. */
    public AgentTools agentTools() {
        return new AgentTools(this);
    }

    /** Why a task in plain language cannot be run for a client that offers no sampling, if so. */
    public Optional<String> whyNoModel() {
        return services().settings().model().isPresent() ? Optional.empty() : Optional.of(ScriptAuthor.HOW_TO_SET_UP);
    }

    /** What is odd about the configuration, though not wrong. */
    public List<String> warnings() {
        return snapshots.contents().warnings();
    }

    public Path home() {
        return foundation.home();
    }

    /** The text without any configured secret. */
    public String redact(String text) {
        return foundation.secrets().redact(text);
    }

    /** Whether any run is under way. */
    public boolean isBusy() {
        return !snapshots.threads().awaitCurrent(Duration.ZERO);
    }

    /** Cancels the runs that are under way, and ends every process that the gateway started. */
    @Override
    public void close() {
        snapshots.close();
    }

    /** A gateway with these tools alone, that shares nothing with this one but its workers. */
    Codemode standIn(ToolSource tools) {
        Builder builder =
                builder().environment(Map.of()).home(home()).configJson("{}").source(tools);
        Configuration configuration = builder.configuration();
        configuration.storage().keepNothing();
        return builder.build(configuration, _ -> services().sandbox().get().forOwnScripts());
    }

    private static void leaveToFirstRun(StoreException failure) {
        System.getLogger(Codemode.class.getName()).log(DEBUG, "the first run will report this", failure);
    }

    Services services() {
        return snapshots.current().of(user);
    }

    /** What is not set here comes from the environment, as it does for the command line. */
    public static final class Builder {
        private final List<ToolSource> sources = new ArrayList<>();
        private final List<Path> roots = new ArrayList<>();
        private Map<String, String> environment = System.getenv();
        private Subset subset = Subset.ALL;
        private @Nullable Path home;
        private @Nullable Path config;
        private @Nullable String configJson;
        private @Nullable Path files;
        private Monitor monitor = Monitor.NONE;
        private boolean keepWarm;

        private Builder() {}

        /** The variables that placeholders, servers and the defaults below are given. */
        public Builder environment(Map<String, String> environment) {
            this.environment = Map.copyOf(environment);
            return this;
        }

        /** The folder for all state. */
        public Builder home(Path home) {
            this.home = home;
            return this;
        }

        /** The configuration file. Edits to it take effect without a restart. */
        public Builder config(Path file) {
            this.config = file;
            return this;
        }

        /** The configuration itself, in place of any file. Its paths are relative to the working directory. */
        public Builder configJson(String json) {
            this.configJson = json;
            return this;
        }

        /** Adds the server {@code files}, which reads this folder. */
        public Builder files(Path folder) {
            this.files = folder;
            return this;
        }

        /** Adds a folder to those that servers are given as roots, in place of the client's. */
        public Builder root(Path folder) {
            if (!Files.isDirectory(folder)) {
                throw new ConfigException(folder.toString(), List.of("no such folder"));
            }
            roots.add(folder.toAbsolutePath().normalize());
            return this;
        }

        /** Uses only the configured servers that have one of these names or one of these tags. */
        public Builder only(Collection<String> names, Collection<String> tags) {
            this.subset = new Subset(Set.copyOf(names), Set.copyOf(tags));
            return this;
        }

        /** Adds a server whose tools are the object's methods that are marked {@link ScriptTool}. */
        public Builder tools(String server, Object methods) {
            return source(JavaTools.named(server).methodsOf(methods));
        }

        /** Adds a server, such as {@link JavaTools}. It is closed with the gateway. */
        public Builder source(ToolSource source) {
            sources.add(source);
            return this;
        }

        public Builder monitor(Monitor monitor) {
            this.monitor = monitor;
            return this;
        }

        /** For a gateway that will serve many runs: keeps a spare worker. */
        public Builder keepWarm() {
            this.keepWarm = true;
            return this;
        }

        /** For a program that is sure to run a script: lets a worker start while all the rest loads. */
        public void startWorkerEarly() {
            Workers.startEarly(this::preparedHome);
        }

        /** The file that {@link #build} would read, to check or to edit. */
        public Configuration configuration() {
            return new Configuration(
                    Locations.config(config, environment),
                    Optional.ofNullable(configJson),
                    preparedHome(),
                    environment);
        }

        /** Reads the configuration and starts nothing. Throws {@link ConfigException} with all that is wrong in it. */
        public Codemode build() {
            Configuration configuration = configuration();
            return build(configuration, Workers.sandboxes(configuration.home(), keepWarm));
        }

        Codemode build(Configuration configuration, Function<Limits, Sandbox> sandboxes) {
            Sources chosen = new Sources(subset, Optional.ofNullable(files), sources);
            return new Codemode(
                    Snapshots.open(configuration, chosen, new Clients(roots), monitor, sandboxes), User.LOCAL);
        }

        private Path preparedHome() {
            return Home.prepare(Locations.home(home, environment));
        }
    }
}
