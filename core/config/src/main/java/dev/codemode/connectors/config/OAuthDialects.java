package dev.codemode.connectors.config;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/** Puts the ways in which clients spell an entry's OAuth settings into codemode's own keys. */
final class OAuthDialects {
    /** Codex's and Zed's. */
    private static final Map<String, String> RENAMED = Map.of(
            "client_id",
            "clientId",
            "client_secret",
            "clientSecret",
            "callback_port",
            "callbackPort",
            "callback_url",
            "redirectUrl");

    /** Gemini CLI's. */
    private static final List<String> UNSUPPORTED = List.of("tokenParamName", "audiences", "registrationUrl");

    private OAuthDialects() {}

    static void translate(Section entry, ObjectNode own) {
        entry.get("oauth_resource")
                .string()
                .ifPresent(resource -> settingsOf(own).put("resource", resource));
        if (!(own.path("oauth") instanceof ObjectNode oauth)) {
            return;
        }
        Section given = entry.get("oauth");
        RENAMED.forEach((theirs, ours) ->
                Optional.ofNullable(oauth.remove(theirs)).ifPresent(value -> oauth.putIfAbsent(ours, value)));
        UNSUPPORTED.stream()
                .filter(key -> oauth.remove(key) != null)
                .forEach(key -> given.get(key).warning("is not a setting, and is ignored"));
        // In Gemini CLI a server that asks for a login gets one either way.
        oauth.remove("enabled");
        given.get("authServerMetadataUrl").string().ifPresent(address -> {
            oauth.remove("authServerMetadataUrl");
            oauth.putIfAbsent(
                    "issuer",
                    Json.string(address.replaceFirst(
                            "/\\.well-known/(oauth-authorization-server|openid-configuration)", "")));
            given.get("authServerMetadataUrl").note("became oauth.issuer");
        });
    }

    static ObjectNode settingsOf(ObjectNode own) {
        return own.path("oauth").isObject() ? own.withObjectProperty("oauth") : own.putObject("oauth");
    }
}
