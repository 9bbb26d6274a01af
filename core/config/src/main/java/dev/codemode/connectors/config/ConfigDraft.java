package dev.codemode.connectors.config;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** A configuration that is being edited. Comments, layout and all that is not touched stay as they are. */
public final class ConfigDraft {
    private static final JsonPointer POLICY = JsonPointer.compile("/codemode/policy");

    private JsonText text;

    private ConfigDraft(String text) {
        this.text = new JsonText(text);
    }

    /** A draft that is never saved. */
    public static ConfigDraft of(Path file) {
        String text = Files.exists(file) ? ConfigFile.text(file) : "";
        JsonNode root = ConfigFile.parse(file, text).node();
        if (!root.isObject() && !root.isMissingNode()) {
            throw new ConfigException(file.toString(), List.of("the configuration must be an object"));
        }
        return new ConfigDraft(root.isObject() ? text : (text.strip() + "\n{}\n").stripLeading());
    }

    /**
     * Makes the changes in one step, or not at all. The file need not exist.
     *
     * @param check throws if the changed configuration is not fit to be saved
     */
    public static <T> T edit(Path file, Path lockFile, Function<ConfigDraft, T> changes, Consumer<Section> check)
            throws IOException {
        return PrivateFiles.exclusively(lockFile, () -> {
            Path target = Files.exists(file) ? file.toRealPath() : file;
            if (KnownClient.owns(file) || KnownClient.owns(target)) {
                throw new IllegalArgumentException(
                        file + " belongs to another client, and codemode does not change it. "
                                + "Copy its servers into a file of codemode's own with: codemode import " + file);
            }
            ConfigDraft draft = of(file);
            String before = draft.text.text();
            T result = changes.apply(draft);
            if (!draft.text.text().equals(before)) {
                check.accept(ConfigFile.parse(file, draft.text.text()));
                PrivateFiles.replace(target, draft.text.text());
            }
            return result;
        });
    }

    /** By name, in codemode's own spelling. */
    public Map<String, JsonNode> servers() {
        Map<String, JsonNode> servers = new LinkedHashMap<>();
        ServerEntries.in(Section.root(text.parse())).forEach((name, entry) -> servers.put(name, entry.node()));
        return servers;
    }

    /** Adds the server, or replaces the one of that name. */
    public void putServer(String name, JsonNode entry) {
        text = text.put(placeOf(name).orElseGet(() -> serverList().appendProperty(name)), entry);
    }

    /** Adds to a list in the server's entry those of the values that it lacks. A single string there counts as a list. */
    public void addToServer(String name, String key, List<String> values) {
        JsonPointer place = placeOf(name)
                .orElseThrow(() -> new IllegalArgumentException("the file has no entry for " + name))
                .appendProperty(key);
        JsonNode before = text.parse().at(place);
        List<String> present = Section.root(before).strings();
        List<String> added = values.stream()
                .distinct()
                .filter(value -> !present.contains(value))
                .toList();
        if (before.isArray()) {
            // One by one, since there may be comments among the elements.
            added.forEach(value -> text = text.add(place, Json.string(value)));
        } else if (!added.isEmpty()) {
            ArrayNode all = Json.array();
            Stream.concat(present.stream(), added.stream()).forEach(all::add);
            text = text.put(place, all);
        }
    }

    /** Returns whether there was such a server. */
    public boolean removeServer(String name) {
        Optional<JsonPointer> place = placeOf(name);
        place.ifPresent(found -> text = text.remove(found));
        return place.isPresent();
    }

    /** Makes room for servers, if there is none. */
    public void prepareServerList() {
        if (!text.parse().at(serverList()).isObject()) {
            text = text.put(serverList(), Json.object());
        }
    }

    /** Adds the rule after the others, unless one is about the same tools already. Returns whether it did. */
    public boolean addRule(String match, String action) {
        boolean isNew = !hasRule(match);
        if (isNew) {
            text = text.add(POLICY, Json.object().put("match", match).put("action", action));
        }
        return isNew;
    }

    /** Adds a rule that denies or asks, ahead of those that would let its calls by. Returns whether it was new. */
    public boolean addRestriction(JsonNode rule) {
        JsonNode policy = text.parse().at(POLICY);
        boolean isNew = policy.valueStream().noneMatch(rule::equals);
        if (isNew) {
            text = text.insert(POLICY, ClientSettings.placeOf(rule, policy), rule);
        }
        return isNew;
    }

    /** Whether a rule has this very pattern. */
    public boolean hasRule(String match) {
        return text.parse()
                .at(POLICY)
                .valueStream()
                .anyMatch(rule -> Section.root(rule.path("match")).strings().contains(match));
    }

    private JsonPointer serverList() {
        return lists().findFirst().orElse(JsonPointer.compile("/mcpServers"));
    }

    private Optional<JsonPointer> placeOf(String name) {
        return lists().map(list -> list.appendProperty(name))
                .filter(place -> !text.parse().at(place).isMissingNode())
                .findFirst();
    }

    private Stream<JsonPointer> lists() {
        return ServerEntries.lists(Section.root(text.parse())).stream()
                .map(list -> JsonPointer.compile("/" + list.path().replace('.', '/')));
    }
}
