package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.ConfigDraft;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.config.KnownClient;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.ServerEntries;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Copies other clients' servers into a configuration.
 *
 * @param check throws if a configuration is unusable
 */
record Import(List<String> sources, Map<String, String> environment, Path target, Consumer<Section> check) {
    private record Origin(Path file, String client, boolean isNamed) {}

    JsonNode into(ConfigDraft draft) {
        ObjectNode report = Json.object();
        ArrayNode files = report.putArray("files");
        for (Origin origin : origins()) {
            ObjectNode about =
                    Json.object().put("file", origin.file().toString()).put("client", origin.client());
            ArrayNode servers = about.putArray("servers");
            try {
                Section config = ConfigFile.read(origin.file());
                ServerEntries.in(config)
                        .forEach((name, entry) ->
                                servers.add(copy(name, anchored(entry.node(), origin.file()), origin, draft)));
                config.finish(origin.file().toString());
            } catch (ConfigException e) {
                if (origin.isNamed() && servers.isEmpty()) {
                    throw e;
                }
                about.put("problem", e.getMessage());
            }
            if (!servers.isEmpty() || about.has("problem")) {
                files.add(about);
            }
        }
        return report.put("askRule", !files.findValues("outcome").isEmpty() && askBeforeRisky(draft));
    }

    /** A rule for {@code @destructive} shows that the user has made their choice already. */
    static boolean askBeforeRisky(ConfigDraft draft) {
        return !draft.hasRule("@destructive") && draft.addRule("@risky", "ask");
    }

    private List<Origin> origins() {
        return sources.isEmpty()
                ? Stream.of(KnownClient.values()).flatMap(this::filesOf).toList()
                : sources.stream()
                        .flatMap(source -> KnownClient.find(source)
                                .map(this::filesOf)
                                .orElseGet(() ->
                                        Stream.of(new Origin(Path.of(source).toAbsolutePath(), "its client", true))))
                        .toList();
    }

    private Stream<Origin> filesOf(KnownClient client) {
        return client.installedFiles(environment).stream().map(file -> new Origin(file, client.title(), false));
    }

    /** Two clients may use one name for different servers, and then neither is lost. */
    private JsonNode copy(String name, JsonNode entry, Origin origin, ConfigDraft draft) {
        ObjectNode outcome = Json.object().put("name", name);
        Map<String, JsonNode> present = draft.servers();
        Optional<String> same = present.keySet().stream()
                .filter(own -> (own.equals(name) || own.matches(Pattern.quote(name) + "_\\d+"))
                        && isSame(entry, present.get(own)))
                .findFirst();
        if (same.isPresent()) {
            return outcome.put("outcome", "present").put("as", same.get());
        }
        Optional<String> obstacle = obstacle(name, entry);
        if (obstacle.isPresent()) {
            return outcome.put("outcome", "skipped").put("reason", obstacle.get());
        }
        String free = Identifiers.claim(name, new HashSet<>(present.keySet()));
        draft.putServer(free, RecipeSource.Shipped.addedTo(entry));
        if (entry.toString().contains("${input:")) {
            outcome.put(
                    "reason",
                    "replace its ${input:…} by a variable, since only " + origin.client() + " can ask for one");
        }
        return outcome.put("outcome", "added").put("as", free);
    }

    /** The recipes are codemode's own addition, so an entry that has none may be the same as one that has. */
    private static boolean isSame(JsonNode entry, @Nullable JsonNode present) {
        return present instanceof ObjectNode own
                && Json.parse(Json.write(entry))
                        .equals(entry.has("undo") ? own : own.deepCopy().without("undo"));
    }

    private Optional<String> obstacle(String name, JsonNode entry) {
        if (Json.text(entry.path("command")).matches("(.*[/\\\\])?codemode(\\.cmd)?")) {
            return Optional.of("it is codemode itself");
        }
        try {
            check.accept(
                    Section.root(Json.object().set("mcpServers", Json.object().set(name, entry))));
            return Optional.empty();
        } catch (ConfigException e) {
            return Optional.of(String.valueOf(e.getMessage())
                    .substring(target.toString().length() + 1)
                    .strip());
        }
    }

    /** What is relative to the client's file would otherwise come to mean something else. */
    private JsonNode anchored(JsonNode entry, Path file) {
        return entry.isObject()
                ? new Variables(environment, file.toAbsolutePath().resolveSibling("")).anchor(entry.asObject())
                : Json.object();
    }
}
