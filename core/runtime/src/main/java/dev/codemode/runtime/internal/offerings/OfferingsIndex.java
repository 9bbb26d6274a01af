package dev.codemode.runtime.internal.offerings;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.ServerName;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.runtime.internal.tools.ServerOfferings;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * All servers' prompts and resources under the names that one user's client sees, and the way back from those. A prompt
 * has its server's name in front. A resource keeps its address, since prompts and results may mention that, unless an
 * earlier server has the same.
 */
final class OfferingsIndex {
    private static final String SCHEME = "codemode://";

    /** A resource, at the address that its server knows. */
    record Place(ServerOfferings server, String uri) {}

    private final List<ServerOfferings> servers;
    private final Map<String, OfferedItem> prompts = new LinkedHashMap<>();
    private final Map<String, OfferedItem> resources = new LinkedHashMap<>();
    private final Map<String, OfferedItem> templates = new LinkedHashMap<>();

    OfferingsIndex(List<ServerOfferings> servers, OfferingsPolicy policy, Redactor redactor) {
        this.servers = servers;
        for (ServerOfferings server : servers) {
            if (policy.lists(server, Offerings.Request.LIST_PROMPTS)) {
                server.lists().prompts().forEach(prompt -> addPrompt(server, prompt, policy, redactor));
            }
            if (policy.lists(server, Offerings.Request.LIST_RESOURCES)) {
                server.lists()
                        .resources()
                        .forEach(resource -> add(resources, "uri", server, resource, policy, redactor));
            }
            if (policy.lists(server, Offerings.Request.LIST_RESOURCE_TEMPLATES)) {
                server.lists()
                        .templates()
                        .forEach(template -> add(templates, "uriTemplate", server, template, policy, redactor));
            }
        }
    }

    /** An address that leads to this server, whatever the others have. */
    static String qualified(ServerName server, String uri) {
        return SCHEME + server.identifier().replace("$", "%24") + "/" + uri;
    }

    boolean isOf(List<ServerOfferings> others) {
        return servers.equals(others);
    }

    List<JsonNode> prompts() {
        return shown(prompts);
    }

    List<JsonNode> resources() {
        return shown(resources);
    }

    List<JsonNode> templates() {
        return shown(templates);
    }

    /** By its name here, or by its own if only one server has that. */
    Optional<OfferedItem> prompt(String name) {
        return Optional.ofNullable(prompts.get(name))
                .or(() ->
                        only(prompts.values().stream().filter(item -> item.key().equals(name))));
    }

    Optional<OfferedItem> template(String uriTemplate) {
        return Optional.ofNullable(templates.get(uriTemplate));
    }

    Optional<ServerOfferings> reader(ServerName name) {
        return readers().filter(server -> server.server().name().equals(name)).findFirst();
    }

    /** Where the address leads by a list, by naming its server, or by the template that says the most about it. */
    Optional<Place> placeOf(String uri) {
        OfferedItem listed = resources.get(uri);
        if (listed != null) {
            return Optional.of(new Place(listed.from(), listed.key()));
        }
        return readers()
                .filter(server -> uri.startsWith(qualified(server.server().name(), "")))
                .map(server -> new Place(
                        server,
                        uri.substring(qualified(server.server().name(), "").length())))
                .findFirst()
                .or(() -> templates.values().stream()
                        .filter(template -> patternOf(template).matches(uri))
                        .max(Comparator.comparingInt(
                                template -> patternOf(template).pattern().length()))
                        .map(template -> new Place(template.from(), uri)));
    }

    /** For an address that is in no list. It goes to one server at most, so that it is not shown to all. */
    Optional<Place> guessPlaceOf(String uri) {
        String scheme = uri.substring(0, uri.indexOf(':') + 1);
        Stream<ServerOfferings> withScheme = Stream.concat(resources.values().stream(), templates.values().stream())
                .filter(item -> item.key().startsWith(scheme))
                .map(OfferedItem::from);
        return only(readers())
                .or(() -> only(withScheme.map(server -> server.server().name()).distinct())
                        .flatMap(this::reader))
                .map(server -> new Place(server, uri));
    }

    private Stream<ServerOfferings> readers() {
        return servers.stream()
                .filter(server ->
                        server.toolFor(Offerings.Request.READ_RESOURCE).isPresent());
    }

    private void addPrompt(ServerOfferings server, JsonNode prompt, OfferingsPolicy policy, Redactor redactor) {
        String own = Json.text(prompt.path("name"));
        if (!own.isEmpty() && policy.forPrompt(server, own) != Policy.Action.DENY) {
            String name =
                    Identifiers.claim(server.server().name().identifier() + "_" + own, new HashSet<>(prompts.keySet()));
            JsonNode shown = redactor.secrets()
                    .redactDeclarations(Entries.ofPrompt(prompt).put("name", name));
            prompts.put(Json.text(shown.path("name")), new OfferedItem(server, own, shown));
        }
    }

    private static void add(
            Map<String, OfferedItem> items,
            String field,
            ServerOfferings server,
            JsonNode given,
            OfferingsPolicy policy,
            Redactor redactor) {
        String own = Json.text(given.path(field));
        if (own.isEmpty()
                || policy.forResource(server, own) == Policy.Action.DENY
                || !(redactor.clean(Entries.ofResource(given, field)) instanceof ObjectNode shown)) {
            return;
        }
        String uri = Json.text(shown.path(field));
        OfferedItem earlier = items.get(uri);
        if (earlier != null
                && earlier.from().server().name().equals(server.server().name())) {
            return;
        }
        if (earlier != null || uri.startsWith(SCHEME) || uri.startsWith("snippet:")) {
            uri = qualified(server.server().name(), uri);
        }
        items.put(uri, new OfferedItem(server, own, shown.put(field, uri)));
    }

    private static Glob patternOf(OfferedItem template) {
        return new Glob(template.key().replaceAll("\\{[^{}]*+}", "*"));
    }

    private static List<JsonNode> shown(Map<String, OfferedItem> items) {
        return items.values().stream().map(OfferedItem::shown).toList();
    }

    private static <T> Optional<T> only(Stream<T> candidates) {
        List<T> two = candidates.limit(2).toList();
        return two.size() == 1 ? Optional.of(two.getFirst()) : Optional.empty();
    }
}
