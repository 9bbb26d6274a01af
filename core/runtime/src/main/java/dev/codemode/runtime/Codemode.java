package dev.codemode.runtime;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.runtime.internal.common.QuietLogging;
import dev.codemode.runtime.internal.gateway.Commons;
import dev.codemode.runtime.internal.gateway.Gateway;
import dev.codemode.runtime.internal.gateway.GatewayOptions;
import dev.codemode.runtime.internal.gateway.HomeMigration;
import dev.codemode.runtime.internal.gateway.Sources;
import dev.codemode.runtime.internal.gateway.Workers;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.settings.Circumstances;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import dev.codemode.runtime.internal.settings.Home;
import dev.codemode.runtime.internal.settings.Locations;
import dev.codemode.runtime.internal.settings.Subset;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneId;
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

/** A gateway: tools, a sandbox to call them from, and a memory of what was done. Safe to use from many threads. */
public final class Codemode implements AutoCloseable {

    private final Gateway gateway;
    private final Hosting hosting;
    private final User user;
    private final UserAccess access;

    private Codemode(Gateway gateway, Hosting hosting, User user) {
        this.gateway = gateway;
        this.hosting = hosting;
        this.user = user;
        this.access = new UserAccess(gateway, user.identity());
    }

    /** Where every gateway starts. */
    public static Builder builder() {
        return new Builder();
    }

    /** The same gateway, as another user has it. Closing either closes both. */
    public Codemode as(User other) {
        return new Codemode(gateway, hosting, other);
    }

    /** Whom this view of the gateway works for. */
    public User user() {
        return user;
    }

    /**
     * Runs a script and waits for it. A script's failure is a reply, not an exception. An interrupt cancels the run.
     *
     * @throws IllegalArgumentException if the request has no code, or resumes a run that is not in the journal
     */
    public Reply run(RunRequest request) {
        return new Reply(access.get(request::runIn));
    }

    /** Like {@link #run(RunRequest)}, for a script with no argument, in the default session. */
    public Reply run(String code) {
        return run(RunRequest.of(code));
    }

    /** A request for one call of the tool at {@code server.tool}. Give it an argument to pass one on. */
    public RunRequest callOf(String path) {
        return new RunRequest(
                RunSpec.ofCall(access.get(scope -> scope.directory().spell(path))));
    }

    /** Starts, in the background, what runs will need. Without this, each part starts when it is first used. */
    public void warmUp() {
        gateway.warmUp();
    }

    /**
     * For a gateway that will serve many runs: in its first idle seconds, runs made-up scripts that touch no tool and
     * leave no trace, so that the JVMs have compiled what real ones need.
     */
    public void practise() {
        gateway.startJitWarmUp();
    }

    /** The tools: their types, their costs, and search. The consumer is told of each server that does not answer. */
    public Discovery discovery(Consumer<String> problems) {
        return new Discovery(access, problems);
    }

    /** The configured servers. */
    public Servers servers() {
        return new Servers(access);
    }

    /** This user's values for {@code ${secret:NAME}}. */
    public StoredSecrets secrets() {
        return new StoredSecrets(access);
    }

    /** The journal of runs, and the way to approve a paused one. */
    public Runs runs() {
        return new Runs(access);
    }

    /** The library of saved scripts. */
    public Snippets snippets() {
        return new Snippets(access);
    }

    /** Users' private snippets and all candidates, for an admin to publish or turn down. */
    public Review review() {
        return new Review(access);
    }

    /** The queue of snippet calls. */
    public Jobs jobs() {
        return new Jobs(access);
    }

    /** The configured triggers, which queue jobs. */
    public Triggers triggers() {
        return new Triggers(access);
    }

    /** Starts running queued jobs and firing timed triggers in this process. Close the node before the gateway. */
    public Node startNode() {
        return new Node(gateway.startNode());
    }

    /** The tools that an agent is given. */
    public AgentTools agentTools() {
        return new AgentTools(access);
    }

    /** What is odd about the configuration, though not wrong. */
    public List<String> warnings() {
        return gateway.warnings();
    }

    /** The folder that holds all state. */
    public Path home() {
        return gateway.home();
    }

    /** The text without any configured secret. */
    public String redact(String text) {
        return gateway.secrets().redact(text);
    }

    /** Cancels the runs that are under way, and ends every process that the gateway started. */
    @Override
    public void close() {
        gateway.close();
    }

    /**
     * For servers.
     *
     * @deprecated Use {@link Hosting#attach}.
     */
    @Deprecated
    public void attach(Client client) {
        hosting.attach(client);
    }

    /**
     * For servers.
     *
     * @deprecated Use {@link Hosting#rootsChanged}.
     */
    @Deprecated
    public void rootsChanged() {
        hosting.rootsChanged();
    }

    /**
     * For servers.
     *
     * @deprecated Use {@link Hosting#httpSettings}.
     */
    @Deprecated
    public HttpSettings httpSettings() {
        return hosting.httpSettings();
    }

    /**
     * For servers.
     *
     * @deprecated Use {@link Hosting#sessions}.
     */
    @Deprecated
    public Visits visits(String kind, Duration idleTime) {
        return hosting.sessions(kind, idleTime);
    }

    /**
     * For servers.
     *
     * @deprecated Use {@link Hosting#cluster}.
     */
    @Deprecated
    public JsonNode cluster() {
        return hosting.cluster();
    }

    /**
     * For servers.
     *
     * @deprecated Use {@link Hosting#whyNoModel}.
     */
    @Deprecated
    public Optional<String> whyNoModel() {
        return hosting.whyNoModel();
    }

    /**
     * For servers.
     *
     * @deprecated Use {@link Hosting#isBusy}.
     */
    @Deprecated
    public boolean isBusy() {
        return hosting.isBusy();
    }

    Hosting hosting() {
        return hosting;
    }

    /** What is not set here comes from the environment, as it does for the command line. */
    public static final class Builder {
        private final List<ToolSource> sources = new ArrayList<>();
        private final List<Path> roots = new ArrayList<>();
        private Map<String, String> environment = System.getenv();
        private Path directory = Path.of("").toAbsolutePath();
        private @Nullable ZoneId timeZone;
        private @Nullable Commons shared;
        private Optional<String> group = Optional.empty();
        private Subset subset = Subset.ALL;
        private @Nullable Path home;
        private @Nullable Path config;
        private @Nullable String configJson;
        private @Nullable Path files;
        private Monitor monitor = Monitor.NONE;
        private boolean keepWarm;
        private InstantSource clock = InstantSource.system();
        private @Nullable Function<Limits, Sandbox> sandboxes;

        private Builder() {}

        /** The variables that placeholders, servers and the defaults below are given. */
        public Builder environment(Map<String, String> environment) {
            this.environment = Map.copyOf(environment);
            return this;
        }

        /** The folder that relative paths start from, and that servers run in. Set it before any root. */
        public Builder directory(Path folder) {
            this.directory = folder.toAbsolutePath();
            return this;
        }

        /** The one that scripts see. */
        public Builder timeZone(ZoneId zone) {
            this.timeZone = zone;
            return this;
        }

        /**
         * Uses the workers, the search model and the shared servers of these, in place of its own. Closing such a gateway
         * leaves its servers running until the runs that were started with {@code wait_ms} have ended.
         *
         * @param group gateways of the same one share all their MCP servers, which stay up from one gateway to the next
         */
        public Builder sharing(SharedResources resources, Optional<String> group) {
            this.shared = resources.commons();
            this.group = group;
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
            if (!Files.isDirectory(directory.resolve(folder))) {
                throw new ConfigException(folder.toString(), List.of("no such folder"));
            }
            roots.add(directory.resolve(folder).normalize());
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

        /** Is told of each run and each call, for metrics. */
        public Builder monitor(Monitor monitor) {
            this.monitor = monitor;
            return this;
        }

        /** For a gateway that will serve many runs: keeps a spare worker, and starts a heavy one sooner. */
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
            ConfigurationSource source = configurationSource();
            return new Configuration(source, new HomeMigration(source.home(), clock));
        }

        /** Reads the configuration and starts nothing. Throws {@link ConfigException} with all that is wrong in it. */
        public Codemode build() {
            QuietLogging.applyUnlessSetUp();
            ConfigurationSource configuration = configurationSource();
            Monitor told = monitor;
            Gateway gateway = new Gateway(new GatewayOptions(
                    configuration,
                    new Sources(subset, Optional.ofNullable(files), sources),
                    roots,
                    (user, reply, took) -> told.runEnded(User.of(user), new Reply(reply), took),
                    told::callEnded,
                    sandboxesIn(configuration.home()),
                    shared == null ? new Commons() : shared,
                    shared != null,
                    clock,
                    timeZone == null ? ZoneId.systemDefault() : timeZone));
            return new Codemode(gateway, new Hosting(gateway), User.LOCAL);
        }

        Builder clock(InstantSource clock) {
            this.clock = clock;
            return this;
        }

        /** In place of workers of the gateway's own. */
        Builder sandboxes(Function<Limits, Sandbox> sandboxes) {
            this.sandboxes = sandboxes;
            return this;
        }

        private Function<Limits, Sandbox> sandboxesIn(Path folder) {
            if (sandboxes != null) {
                return sandboxes;
            }
            return shared == null ? Workers.sandboxes(folder, keepWarm) : shared.sandboxes(folder);
        }

        private ConfigurationSource configurationSource() {
            Circumstances own = Circumstances.alone(directory, environment);
            return new ConfigurationSource(
                    Optional.ofNullable(config),
                    Optional.ofNullable(configJson),
                    preparedHome(),
                    shared == null ? own : shared.lendTo(own, group, roots),
                    clock);
        }

        private Path preparedHome() {
            return Home.prepare(directory.resolve(Locations.home(home, environment)));
        }
    }
}
