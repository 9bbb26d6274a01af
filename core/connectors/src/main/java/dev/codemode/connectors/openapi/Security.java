package dev.codemode.connectors.openapi;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.oauth.internal.DeclaredFlow;
import dev.codemode.connectors.openapi.SecurityScheme.Credential;
import dev.codemode.connectors.openapi.SecurityScheme.Kind;
import dev.codemode.connectors.openapi.internal.ApiAccess;
import dev.codemode.connectors.openapi.internal.syntax.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Matches the configured credentials with a document's security schemes, and notes which ones are lacking. */
final class Security {
    /** @param lacking what the operation asks for and is not given, ready to follow "needs", or empty */
    record Choice(List<Credential> credentials, String lacking) {
        static final Choice NONE = new Choice(List.of(), "");
    }

    private final OpenApi api;
    private final ApiAccess access;
    private final Document document;
    private final Addresses addresses;
    private final Map<String, JsonNode> definitions = new LinkedHashMap<>();
    private final Map<String, SecurityScheme> schemes = new LinkedHashMap<>();
    private final List<SecurityScheme> configured;
    private final Presets presets;
    private final Map<String, Set<String>> scopes = new HashMap<>();
    private final Set<String> used = new HashSet<>();
    private final Map<String, Integer> operationsByNeed = new LinkedHashMap<>();
    private final boolean saysNowhere;
    private int operations;

    Security(OpenApi api, ApiAccess access, Document document, Addresses addresses) {
        this.api = api;
        this.access = access;
        this.document = document;
        this.addresses = addresses;
        JsonNode root = document.root();
        root.path("securityDefinitions")
                .forEachEntry((name, old) -> definitions.put(name, Swagger.securityScheme(old)));
        document.follow(document.follow(root.path("components")).path("securitySchemes"))
                .forEachEntry((name, scheme) -> definitions.put(name, document.follow(scheme)));
        definitions.forEach((name, definition) -> SecurityScheme.of(name, definition)
                .ifPresentOrElse(
                        scheme -> schemes.put(name, scheme),
                        () -> document.warn(
                                "skipped the security scheme %s: it is malformed, or its kind is not supported"
                                        .formatted(name))));
        configured = schemes.values().stream().filter(this::hasCredential).toList();
        saysNowhere = root.path("paths")
                .valueStream()
                .flatMap(JsonNode::valueStream)
                .noneMatch(operation -> operation.has("security"));
        presets = new Presets(api, access, configured);
    }

    Presets presets() {
        return presets;
    }

    /** @param parameters the operation's, one of which may be the place of a credential */
    Choice choose(JsonNode operation, List<JsonNode> parameters) {
        operations++;
        boolean isOwn = operation.path("security").isArray();
        List<JsonNode> requirements = (isOwn ? operation : document.root())
                .path("security")
                .valueStream()
                .toList();
        requirements.forEach(requirement -> requirement.forEachEntry((name, asked) -> asked.forEach(scope ->
                scopes.computeIfAbsent(name, _ -> new LinkedHashSet<>()).add(Json.text(scope)))));
        // Many documents define their schemes and never say where they apply.
        boolean isSilent = requirements.isEmpty() && !isOwn;
        List<SecurityScheme> chosen = new ArrayList<>(isSilent ? configured : bestOf(requirements));
        configured.stream().filter(scheme -> isAmong(scheme, parameters)).forEach(chosen::add);
        Set<String> places = new HashSet<>();
        List<Credential> credentials = new ArrayList<>();
        for (SecurityScheme scheme : chosen) {
            if (hasCredential(scheme)
                    && !presets.isInEveryRequest(scheme.place(), scheme.field())
                    && places.add(scheme.place().identify(scheme.field()))) {
                used.add(scheme.name());
                credentials.add(scheme.with(access.credentials().getOrDefault(scheme.name(), "")));
            }
        }
        String lacking = lacking(
                isSilent && saysNowhere
                        ? schemes.values().stream().map(List::of).toList()
                        : requirements.stream().map(this::schemesOf).toList());
        if (lacking.isEmpty() && lacksAuthorization(parameters)) {
            lacking = "an Authorization header: set \"headers\": {\"Authorization\": \"${%s_AUTHORIZATION}\"}"
                    .formatted(variable(api.name()));
        }
        if (!lacking.isEmpty()) {
            operationsByNeed.merge(lacking, 1, Integer::sum);
        }
        return new Choice(List.copyOf(credentials), lacking);
    }

    /** Once all operations are read: a sentence for each credential that some of them lack. */
    List<String> needs() {
        return operationsByNeed.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .map(need -> (need.getValue() == operations
                                ? "it needs "
                                : need.getValue() == 1 ? "1 operation needs " : need.getValue() + " operations need ")
                        + need.getKey())
                .toList();
    }

    void reportUnused() {
        for (String name : access.credentials().keySet()) {
            if (!definitions.containsKey(name)) {
                document.warn("credentials.%s is not sent: the document has %s"
                        .formatted(
                                name,
                                definitions.isEmpty()
                                        ? "no security scheme, so use headers or query"
                                        : "only the security schemes " + String.join(", ", definitions.keySet())));
            } else if (schemes.containsKey(name) && !used.contains(name)) {
                document.warn("credentials.%s is not sent: no operation asks for it, or another setting takes its place"
                        .formatted(name));
            }
        }
    }

    /** Once all operations are read, since it is they that name the scopes. */
    List<DeclaredFlow> flows() {
        return schemes.keySet().stream()
                .sorted(Comparator.comparing(name -> !scopes.containsKey(name)))
                .flatMap(this::flowsOf)
                .toList();
    }

    private Stream<DeclaredFlow> flowsOf(String name) {
        JsonNode definition = definitions.getOrDefault(name, Json.object());
        List<String> asked = List.copyOf(scopes.getOrDefault(name, Set.of()));
        if (definition.path("openIdConnectUrl").isString()) {
            return Stream.of(
                    new DeclaredFlow("", "", "", addresses.ofLogin(definition.path("openIdConnectUrl")), asked));
        }
        return Stream.of("clientCredentials", "authorizationCode")
                .map(definition.path("flows")::path)
                .filter(flow -> !Json.text(flow.path("tokenUrl")).isEmpty())
                .map(flow -> new DeclaredFlow(
                        addresses.ofLogin(flow.path("tokenUrl")),
                        addresses.ofLogin(flow.path("authorizationUrl")),
                        addresses.ofLogin(flow.path("refreshUrl")),
                        "",
                        asked));
    }

    /** The first that is met, or else one that is met in part, since the server may be content with that. */
    private List<SecurityScheme> bestOf(List<JsonNode> requirements) {
        return requirements.stream()
                .map(this::schemesOf)
                .filter(together -> together.stream().anyMatch(this::isMet))
                .min(Comparator.comparing(together -> !together.stream().allMatch(this::isMet)))
                .orElse(List.of());
    }

    private List<SecurityScheme> schemesOf(JsonNode requirement) {
        requirement.propertyNames().stream()
                .filter(name -> !definitions.containsKey(name))
                .forEach(name -> document.warn("skipped the security scheme %s: it is not defined".formatted(name)));
        return requirement.propertyNames().stream()
                .flatMap(name -> Stream.ofNullable(schemes.get(name)))
                .toList();
    }

    /** Some documents ask for it as a parameter, which is no argument of the tool. */
    private boolean lacksAuthorization(List<JsonNode> parameters) {
        return !presets.has(Place.HEADER, SecurityScheme.AUTHORIZATION)
                && parameters.stream()
                        .anyMatch(parameter -> Json.isTrue(parameter.path("required"))
                                && isAt(parameter, Place.HEADER, SecurityScheme.AUTHORIZATION));
    }

    private String lacking(List<List<SecurityScheme>> alternatives) {
        if (alternatives.stream().anyMatch(together -> together.stream().allMatch(this::isMet))) {
            return "";
        }
        return alternatives.stream().map(this::advice).distinct().collect(joining("; or "));
    }

    private String advice(List<SecurityScheme> together) {
        List<SecurityScheme> unmet =
                together.stream().filter(scheme -> !isMet(scheme)).toList();
        List<DeclaredFlow> flows = unmet.size() == 1 && unmet.getFirst().kind() == Kind.OAUTH
                ? flowsOf(unmet.getFirst().name()).toList()
                : List.of();
        String prefix = variable(api.name());
        String fixed = unmet.stream().map(SecurityScheme::description).collect(joining(" and "))
                + unmet.stream()
                        .map(scheme -> Json.quote(scheme.name()) + ": "
                                + Json.quote(scheme.placeholder(
                                        together.size() == 1 ? prefix : prefix + "_" + variable(scheme.name()))))
                        .collect(joining(", ", ": set \"credentials\": {", "}"));
        return flows.isEmpty() ? fixed : clientAdvice(flows.getFirst(), prefix) + "; or " + fixed;
    }

    private String clientAdvice(DeclaredFlow flow, String prefix) {
        return "an OAuth client: set %s\"oauth\": {%s\"clientId\": \"${%s_CLIENT_ID}\", \"clientSecret\": \"${%s_CLIENT_SECRET}\"}%s"
                .formatted(
                        api.baseUrl().isPresent() ? "" : "\"baseUrl\" and ",
                        flow.isForPeople() ? "" : "\"grant\": \"client_credentials\", ",
                        prefix,
                        prefix,
                        flow.isForPeople() ? ", and run codemode auth" : "");
    }

    private boolean isMet(SecurityScheme scheme) {
        return hasCredential(scheme) || presets.isInEveryRequest(scheme.place(), scheme.field());
    }

    private boolean hasCredential(SecurityScheme scheme) {
        return access.credentials().containsKey(scheme.name());
    }

    private static boolean isAmong(SecurityScheme scheme, List<JsonNode> parameters) {
        return parameters.stream().anyMatch(parameter -> isAt(parameter, scheme.place(), scheme.field()));
    }

    private static boolean isAt(JsonNode parameter, Place place, String name) {
        return Place.named(Json.text(parameter.path("in")))
                .filter(own -> own.identify(Json.text(parameter.path("name"))).equals(place.identify(name)))
                .isPresent();
    }

    private static String variable(String name) {
        return Identifiers.clean(name).replaceAll("\\W", "_").toUpperCase(Locale.ROOT);
    }
}
