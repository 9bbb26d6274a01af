package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Credentials;
import dev.codemode.connectors.http.Endpoint;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.openapi.internal.ApiAccess;
import dev.codemode.connectors.openapi.internal.syntax.PathTemplate;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Decides where each operation's requests go, and whether the credentials go along. */
final class Addresses {
    /** Stands for the origin of a document that gives only paths, when {@code baseUrl} takes its place. */
    private static final URI UNNAMED = URI.create("https://unnamed.invalid/");

    /** @param isTrusted whether it gets what the configuration sets */
    record Target(Endpoint endpoint, boolean isTrusted) {}

    private final OpenApi api;
    private final ApiAccess access;
    private final Document document;
    private final Optional<URI> anchor;
    private final List<URI> declared;
    private final Map<URI, Target> targets = new HashMap<>();

    /** The address whose origin the credentials belong to. */
    private Optional<URI> home;

    Addresses(OpenApi api, ApiAccess access, Document document) {
        this.api = api;
        this.access = access;
        this.document = document;
        JsonNode servers = serversOf(document.root());
        Optional<URI> whole = resolve(servers, Optional.empty()).stream().findFirst();
        this.anchor = api.baseUrl().isPresent()
                ? whole.or(() -> Optional.of(UNNAMED))
                : api.file().isPresent() ? Optional.empty() : Optional.of(api.document());
        this.declared = resolve(servers, anchor);
        this.home = api.baseUrl().or(() -> declared.stream().findFirst());
    }

    /** Whether a document on the web says that its API is on its own origin. */
    static boolean isBesideItsApi(JsonNode root, URI location) {
        return resolve(serversOf(root), Optional.of(location)).stream()
                .limit(1)
                .anyMatch(server -> isSameOrigin(server, location));
    }

    /** @param servers those of an operation or of its path, which may be missing */
    Target of(JsonNode servers) {
        List<URI> own = resolve(servers, anchor.or(() -> declared.stream().findFirst()));
        if (own.isEmpty()) {
            if (!servers.isEmpty()) {
                document.warn("skipped the server %s: it is no whole address, so its operations go where the others do"
                        .formatted(Json.text(servers.at("/0/url"))));
            }
            return target(api.baseUrl()
                    .or(() -> declared.stream().findFirst())
                    .orElseThrow(() -> api.unusable("it does not say where the API is; set baseUrl")));
        }
        home = home.or(() -> Optional.of(own.getFirst()));
        return target(api.baseUrl().map(base -> under(base, own)).orElse(own.getFirst()));
    }

    /** The whole address for one of a security scheme. One on the API's own origin moves with {@code baseUrl}. */
    String ofLogin(JsonNode address) {
        String text = Json.text(address);
        return declared.stream()
                .findFirst()
                .or(() -> anchor)
                .filter(_ -> !text.isEmpty())
                .flatMap(server -> Urls.resolve(server, text))
                .map(url -> api.baseUrl()
                        .flatMap(base -> moved(url, base))
                        .map(moved -> moved + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery()))
                        .orElse(url.toString()))
                .orElse(text);
    }

    private URI under(URI base, List<URI> own) {
        if (own.stream()
                .anyMatch(server ->
                        declared.stream().anyMatch(usual -> bare(usual).equals(bare(server))))) {
            return base;
        }
        return own.stream()
                .filter(this::isTrusted)
                .findFirst()
                .or(() -> own.stream()
                        .flatMap(server -> moved(server, base).stream())
                        .findFirst()
                        .flatMap(Urls::parse))
                .orElseGet(() -> {
                    document.warn("the operations at %s are sent to baseUrl; to send them there, add it to apiOrigins"
                            .formatted(Urls.origin(own.getFirst())));
                    return base;
                });
    }

    /** Where an address on the origin of one of the document's servers is, given that this server is at the base. */
    private Optional<String> moved(URI address, URI base) {
        return Stream.concat(declared.stream(), anchor.stream())
                .filter(usual -> isSameOrigin(usual, address))
                .findFirst()
                .map(usual -> {
                    String usualPath = usual.getRawPath().replaceFirst("/$", "");
                    String path = address.getRawPath();
                    if ((path + "/").startsWith(usualPath + "/")) {
                        return bare(base) + path.substring(usualPath.length());
                    }
                    return base.getRawPath().replaceFirst("/$", "").endsWith(usualPath)
                            ? bare(base).substring(0, bare(base).length() - usualPath.length()) + path
                            : Urls.origin(base) + path;
                });
    }

    private Target target(URI url) {
        return targets.computeIfAbsent(url, _ -> {
            if (isTrusted(url)) {
                return new Target(api.endpoints().apply(url), true);
            }
            document.warn(
                    "the operations at %s get no credentials, headers or query; if they should, add it to apiOrigins"
                            .formatted(Urls.origin(url)));
            return new Target(
                    new Endpoint(url, Map.of(), Credentials.NONE, access.redirectHosts()).over(access.network()),
                    false);
        });
    }

    private boolean isTrusted(URI url) {
        return Stream.concat(home.stream(), access.apiOrigins().stream())
                .anyMatch(trusted -> new Endpoint(trusted, Map.of()).covers(url));
    }

    private static JsonNode serversOf(JsonNode root) {
        if (Swagger.describes(root)) {
            return Swagger.servers(root, root.path("schemes"));
        }
        return root.path("servers").isEmpty() ? Json.array().add(Json.object().put("url", "/")) : root.path("servers");
    }

    private static List<URI> resolve(JsonNode servers, Optional<URI> anchor) {
        return servers.valueStream()
                .map(Addresses::withDefaults)
                .flatMap(address -> (anchor.isPresent()
                                ? Urls.resolve(anchor.get(), address)
                                : Urls.parse(address.startsWith("//") ? "https:" + address : address))
                        .stream())
                .toList();
    }

    private static String withDefaults(JsonNode server) {
        return PathTemplate.PLACEHOLDER
                .matcher(server.path("url").asString("/").strip())
                .replaceAll(variable -> Matcher.quoteReplacement(server.path("variables")
                        .path(variable.group(1))
                        .path("default")
                        .asString(variable.group())));
    }

    private static boolean isSameOrigin(URI one, URI other) {
        return Urls.origin(one).equals(Urls.origin(other));
    }

    private static String bare(URI url) {
        return Urls.shown(url).replaceFirst("/$", "");
    }
}
