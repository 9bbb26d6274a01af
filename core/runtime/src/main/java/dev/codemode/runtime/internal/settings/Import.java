package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.ClientSettings;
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
                ClientSettings settings = ClientSettings.around(config);
                settings.servers().forEach((name, entry) -> {
                    ObjectNode outcome = copy(name, anchored(entry.node(), origin.file()), origin, draft);
                    servers.add(outcome);
                    outcome.optional("as")
                            .ifPresent(own -> settings.restrictionsOn(name).stream()
                                    .map(restriction -> restriction.asRuleFor(own.stringValue()))
                                    .filter(_ ->
                                            Json.text(outcome.path("outcome")).equals("added"))
                                    .filter(draft::addRestriction)
                                    .forEach(rule ->
                                            outcome.withArrayProperty("rules").add(rule)));
                });
                settings.serversOfOtherProjects()
                        .forEach((folder, names) -> names.forEach(name -> servers.addObject()
                                .put("name", name)
                                .put("outcome", "skipped")
                                .put("reason", "it belongs to the project " + folder + "; run codemode import there")));
                config.remarks()
                        .forEach(remark -> about.withArrayProperty("notes").add(remark));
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
    private ObjectNode copy(String name, JsonNode entry, Origin origin, ConfigDraft draft) {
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
        if (Json.isTrue(entry.path("disabled"))) {
            outcome.put("disabled", true).put("reason", "it stays disabled, as it is in " + origin.client());
        } else if (entry.toString().contains("${input:")) {
            outcome.put(
                    "reason",
                    "replace its ${input:…} by a variable, since only " + origin.client() + " can ask for one");
        }
        return outcome.put("outcome", "added").put("as", free);
    }

    /** The recipes are codemode's own addition, and a server is turned off in its client once it has been imported. */
    private static boolean isSame(JsonNode entry, @Nullable JsonNode present) {
        List<String> ignored = entry.has("undo") ? List.of("disabled") : List.of("disabled", "undo");
        return present instanceof ObjectNode own
                && Json.parse(Json.write(entry))
                        .asObject()
                        .without(ignored)
                        .equals(own.deepCopy().without(ignored));
    }

    private Optional<String> obstacle(String name, JsonNode entry) {
        if (ServerEntries.isGateway(entry)) {
            return Optional.of("it is codemode itself");
        }
        if (entry.size() == 1 && entry.has("disabled")) {
            return Optional.of("the file does not say how to start it");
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
