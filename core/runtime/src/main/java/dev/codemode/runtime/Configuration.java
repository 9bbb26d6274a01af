package dev.codemode.runtime;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.Surroundings;
import dev.codemode.connectors.Upstream;
import dev.codemode.connectors.Upstreams;
import dev.codemode.connectors.config.ConfigDraft;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.config.Export;
import dev.codemode.connectors.config.KnownClient;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.process.Ancestry;
import dev.codemode.sandbox.Limit;
import dev.codemode.store.PostgresUrl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The configuration file: checking it, and changing its servers. An edit is atomic, keeps all else that the file holds,
 * and is refused with a {@link ConfigException} if it would leave the file unusable.
 */
public final class Configuration {
    /** What the file said when it had this stamp. */
    record Contents(String stamp, Settings settings, List<Upstream> servers, List<String> warnings) {
        /** With the earlier sources, which may be running, in place of those that would be the same. */
        Contents keeping(Contents earlier) {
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
    private final Optional<String> text;
    private final boolean isNamed;
    private final Path home;
    private final Storage storage;
    private final Map<String, String> environment;

    /** A file that was named must exist. The one in the home need not. A text takes the place of either. */
    Configuration(Optional<Path> named, Optional<String> text, Path home, Map<String, String> environment) {
        this.file = text.isPresent() ? Path.of("configJson") : named.orElse(home.resolve("config.json"));
        this.text = text;
        this.isNamed = named.isPresent();
        this.home = home;
        this.storage = new Storage(home);
        this.environment = environment;
    }

    public Path file() {
        return file;
    }

    public Path home() {
        return home;
    }

    /**
     * Starts nothing. Returns {@code {file, servers, warnings}}, where a server that cannot be started as things are is
     * among the warnings. Throws {@link ConfigException} with every problem.
     */
    public JsonNode validate() {
        Secrets secrets = new Secrets();
        Contents contents = read(Client.NONE, secrets);
        ObjectNode report = Json.object()
                .put("file", file.toString())
                .put("servers", contents.servers().size());
        ArrayNode warnings = report.putArray("warnings");
        contents.warnings().forEach(warnings::add);
        contents.servers().stream()
                .filter(server -> !server.isDisabled())
                .forEach(server ->
                        server.obstacle().ifPresent(why -> warnings.add(server.name() + " cannot start: " + why)));
        return secrets.redact(report);
    }

    /**
     * Makes the file if there is none, and has it ask before destructive calls. Returns whether that rule was added.
     */
    public boolean initialize() throws IOException {
        return edit(draft -> {
            draft.prepareServerList();
            return askBeforeDestructive(draft);
        });
    }

    /** Throws {@link IllegalArgumentException} if the name is taken, unless that entry is to be replaced. */
    public void add(String name, JsonNode entry, boolean replace) throws IOException {
        edit(draft -> {
            if (!replace && draft.servers().containsKey(name)) {
                throw new IllegalArgumentException("there is a server named " + name + " already");
            }
            draft.putServer(name, entry);
            return true;
        });
    }

    /** Works on a file that has other problems too, since removing an entry is a way to mend one. */
    public void remove(List<String> names) throws IOException {
        ConfigDraft.edit(
                file,
                lockFile(),
                draft -> {
                    Subset.require("server", names, draft.servers().keySet());
                    names.forEach(draft::removeServer);
                    return true;
                },
                _ -> {});
    }

    /**
     * Copies the servers of other clients in, and never changes their files. A source is a client's name or a file;
     * with none, every installed client is one.
     *
     * @return {@code {askRule, files: [{file, client, problem?, servers: [{name, outcome, as?, reason?}]}]}}
     */
    public JsonNode importFrom(List<String> sources, boolean dryRun) throws IOException {
        Import job = new Import(sources, environment, file, this::check);
        return dryRun ? job.into(ConfigDraft.of(file)) : edit(job::into);
    }

    /** The servers, in the format of another client. The consumer is told of what that has no place for. */
    public String export(String client, Consumer<String> losses) {
        Map<String, JsonNode> entries = new LinkedHashMap<>();
        read(Client.NONE, new Secrets()).servers().forEach(server -> entries.put(server.name(), server.entry()));
        return new Export(KnownClient.named(client), losses).write(entries);
    }

    /**
     * Copies all that the home holds to an empty PostgreSQL database, and returns the number of rows by table. It
     * changes neither the home nor this file.
     */
    public Map<String, Long> migrateTo(String url) {
        PostgresUrl target;
        try {
            target = new PostgresUrl(url);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the database " + e.getMessage(), e);
        }
        return storage.copyHomeTo(target);
    }

    Storage storage() {
        return storage;
    }

    static boolean askBeforeDestructive(ConfigDraft draft) {
        return draft.addRule("@destructive", "ask");
    }

    String stamp() {
        return text.isPresent() ? "" : ConfigFile.stamp(file);
    }

    boolean hasText() {
        return file.toFile().length() > 0;
    }

    /** Throws if a gateway that this process descends from has the same file. */
    void requireNoAncestorHasIt() {
        if (Ancestry.includes(environment, file)) {
            throw new ConfigException(
                    file.toString(),
                    List.of(
                            "lists codemode itself, which would start itself without end. Remove that entry, or give it another --config"));
        }
    }

    Contents read(Client client, Secrets secrets) {
        String stamp = stamp();
        return read(
                stamp,
                text.map(json -> ConfigFile.parse(file, json))
                        .orElseGet(() ->
                                isNamed || Files.exists(file) ? ConfigFile.read(file) : Section.root(Json.object())),
                client,
                secrets,
                storage);
    }

    private Contents read(String stamp, Section root, Client client, Secrets secrets, Storage place) {
        Path folder = file.toAbsolutePath().resolveSibling("");
        Settings settings = Settings.read(root, folder, environment, secrets);

        if (!place.choose(settings.database())) {
            root.get("codemode").get("database").warning("takes effect only after a restart");
        }
        List<Upstream> servers = Upstreams.read(
                root,
                new Surroundings(
                        folder,
                        Ancestry.extend(environment, file),
                        settings.limits().get(Limit.TOOL_RESULT_BYTES),
                        place.logins(),
                        client,
                        secrets::learn));
        return new Contents(stamp, settings, servers, root.finish(file.toString()));
    }

    private void check(Section root) {
        read("", root, Client.NONE, new Secrets(), new Storage(home));
    }

    private <T> T edit(Function<ConfigDraft, T> changes) throws IOException {
        return ConfigDraft.edit(file, lockFile(), changes, this::check);
    }

    private Path lockFile() {
        if (text.isPresent()) {
            throw new IllegalArgumentException("the configuration was given as text, and cannot be changed");
        }
        return home.resolve("config.lock");
    }
}
