package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.connectors.ServerTemplate;
import dev.codemode.connectors.Surroundings;
import dev.codemode.connectors.Upstream;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.internal.WorkingDirectory;
import dev.codemode.connectors.process.Ancestry;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.storage.Storage;
import dev.codemode.sandbox.Limit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Where the configuration comes from, a file or a text, and reading it into settings and servers. */
public final class ConfigurationSource {
    /** What the file said when it had this stamp. */
    public record Contents(String stamp, Settings settings, List<Upstream> servers, List<String> warnings) {
        /** With what the function makes of each source that is still to be given credentials. */
        public Contents binding(Function<ServerTemplate, ToolSource> binder) {
            List<Upstream> bound = servers.stream()
                    .map(server -> server.source() instanceof ServerTemplate template
                            ? new Upstream(
                                    server.name(),
                                    server.entry(),
                                    server.identity(),
                                    binder.apply(template),
                                    server.obstacle(),
                                    server.account())
                            : server)
                    .toList();
            return new Contents(stamp, settings, bound, warnings);
        }

        /** With the earlier sources, which may be running, in place of those that would be the same. */
        public Contents keeping(Contents earlier) {
            List<Upstream> kept = servers.stream()
                    .map(server -> earlier.servers.stream()
                            .filter(old -> old.name().equals(server.name())
                                    && old.identity().equals(server.identity()))
                            .findFirst()
                            .orElse(server))
                    .toList();
            return new Contents(stamp, settings, kept, warnings);
        }
    }

    private final Path file;
    private final Path absoluteFile;
    private final Circumstances circumstances;
    private final Optional<String> text;
    private final boolean isNamed;
    private final Optional<Path> option;
    private final Path home;
    private final Storage storage;
    private final Map<String, String> environment;
    private final InstantSource clock;

    /**
     * A file that was named, by an option or by the environment, must exist. The one in the home need not. A text takes the place of either.
     */
    public ConfigurationSource(
            Optional<Path> option, Optional<String> text, Path home, Circumstances circumstances, InstantSource clock) {
        this.circumstances = circumstances;
        this.environment = circumstances.environment();
        Optional<Path> named = Locations.config(option.orElse(null), environment);
        this.option = option.filter(_ -> text.isEmpty()).map(circumstances.directory()::resolve);
        this.file = text.isPresent() ? Path.of("configJson") : named.orElse(home.resolve("config.json"));
        this.absoluteFile = circumstances.directory().resolve(file);
        this.text = text;
        this.isNamed = named.isPresent();
        this.home = home;
        this.storage = new Storage(home, circumstances.databases());
        this.clock = clock;
    }

    /** In this process's own directory, and sharing nothing. */
    public ConfigurationSource(
            Optional<Path> option,
            Optional<String> text,
            Path home,
            Map<String, String> environment,
            InstantSource clock) {
        this(option, text, home, Circumstances.alone(Path.of("").toAbsolutePath(), environment), clock);
    }

    public Path file() {
        return file;
    }

    /** For messages that suggest a command, which would otherwise read another file. */
    public CommandHints hints() {
        return CommandHints.ofConfig(option);
    }

    public Path home() {
        return home;
    }

    public Map<String, String> environment() {
        return environment;
    }

    /** The place for state that the first reading chose. */
    public Storage storage() {
        return storage;
    }

    /** Changes whenever the file does. */
    public String stamp() {
        return text.isPresent() ? "" : ConfigFile.stamp(absoluteFile);
    }

    public boolean hasText() {
        return absoluteFile.toFile().length() > 0;
    }

    /** Throws if a gateway that this process descends from has the same file. */
    public void requireNoAncestorHasIt() {
        if (Ancestry.includes(environment, absoluteFile)) {
            throw new ConfigException(
                    file.toString(),
                    List.of(
                            "lists codemode itself, which would start itself without end. Remove that entry, or give it another --config"));
        }
    }

    public Contents read(Client client, Secrets secrets) {
        String stamp = stamp();
        return inDirectory(() -> read(stamp, root(), client, secrets, storage));
    }

    /** Has relative paths start from the gateway's working directory. */
    public <T> T inDirectory(Supplier<T> work) {
        return WorkingDirectory.in(circumstances.directory(), work);
    }

    /** Like {@link #read}, and throws also for mistakes that a gateway only warns of. */
    Contents readStrictly(Secrets secrets) {
        Section root = root();
        Contents contents = read("", root, Client.NONE, secrets, storage);
        var _ = root.finishStrictly(file.toString());
        return contents;
    }

    Section root() {
        return text.map(json -> ConfigFile.parse(file, json))
                .orElseGet(() -> isNamed || Files.exists(file) ? ConfigFile.read(file) : Section.root(Json.object()));
    }

    /** Throws {@link ConfigException} if a gateway could not use this configuration. */
    void check(Section root) {
        read("", root, Client.NONE, new Secrets(), new Storage(home));
    }

    /** The lock that an edit holds. */
    Path lockFile() {
        if (text.isPresent()) {
            throw new IllegalArgumentException("the configuration was given as text, and cannot be changed");
        }
        return home.resolve("config.lock");
    }

    private Contents read(String stamp, Section root, Client client, Secrets secrets, Storage place) {
        Path folder = absoluteFile.resolveSibling("");
        Settings settings = Settings.read(root, folder, environment, secrets, clock.instant());

        if (!place.choose(settings.database())) {
            root.get("codemode").get("database").warning("takes effect only after a restart");
        }
        place.encryption().use(settings.credentials().keys());
        List<Upstream> servers = circumstances
                .servers()
                .read(
                        root,
                        new Surroundings(
                                folder,
                                Ancestry.extend(environment, absoluteFile),
                                settings.limits().get(Limit.TOOL_RESULT_BYTES),
                                place.logins(),
                                client,
                                secrets::learn));
        option.ifPresent(named ->
                servers.forEach(server -> server.account().ifPresent(account -> account.suggestConfig(named))));
        if (settings.database().isPresent()
                && !settings.credentials().keys().isSet()
                && servers.stream().anyMatch(server -> server.source() instanceof ServerTemplate)) {
            root.get("codemode")
                    .get("encryptionKeys")
                    .warning(
                            "is not set, so secrets are encrypted under the key in this node's home, which other nodes lack");
        }
        List<String> warnings = root.finish(file.toString());
        secrets.learnServerNames(servers.stream().map(Upstream::name).toList());
        return new Contents(stamp, settings, servers, warnings);
    }
}
