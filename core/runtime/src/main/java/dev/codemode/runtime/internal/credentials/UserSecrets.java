package dev.codemode.runtime.internal.credentials;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.ServerTemplate;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.storage.Encryption;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One user's stored secrets, as they manage them. Nothing here gives a value back.
 *
 * @param sources the servers, as this user has them
 */
public record UserSecrets(CredentialSupply supply, List<ToolSource> sources, Identity user) {
    public JsonNode set(String name, String value) {
        supply.store().set(user.name(), name, value);
        return describe(
                name, Optional.ofNullable(supply.store().timesOf(user.name()).get(name)));
    }

    public void remove(String name) {
        if (!supply.store().remove(user.name(), name)) {
            throw RequestException.notFound(
                    "secret", name, supply.store().timesOf(user.name()).keySet());
        }
    }

    public JsonNode list() {
        ArrayNode all = Json.array();
        supply.store().timesOf(user.name()).forEach((name, time) -> all.add(describe(name, Optional.of(time))));
        return all;
    }

    /** Those that the user's servers name, and that are not set. */
    public JsonNode missing() {
        Set<String> set = supply.store().timesOf(user.name()).keySet();
        return Json.array()
                .addAll(templates()
                        .flatMap(template -> template.secretNames().stream())
                        .filter(name -> !set.contains(name))
                        .distinct()
                        .sorted()
                        .map(name -> describe(name, Optional.empty()))
                        .toList());
    }

    /** Encrypts everybody's secrets and logins under a new key: the first that is configured, or else one made in the home. */
    public JsonNode rotateKey() throws IOException {
        if (!user.isLocal()) {
            throw RequestException.notAllowed("only the server's own command line can rotate the key");
        }
        Encryption encryption = supply.store().encryption();
        encryption.renewKeyInHome();
        ObjectNode report = Json.object().put("key", encryption.currentKeyId());
        ArrayNode problems = Json.array();
        return report.put("secrets", supply.store().encryptAnew(problems::add))
                .put("logins", supply.logins().encryptAnew(problems::add))
                .set("problems", problems);
    }

    private JsonNode describe(String name, Optional<Instant> setAt) {
        ObjectNode json = Json.object().put("name", name);
        setAt.ifPresent(time -> json.put("setAt", time.toString()));
        ArrayNode servers = json.putArray("servers");
        templates()
                .filter(template -> template.secretNames().contains(name))
                .forEach(template -> servers.add(template.name()));
        return json;
    }

    /** A server that is not per user has the owner's secrets. */
    private Stream<ServerTemplate> templates() {
        return sources.stream()
                .filter(source -> user.isLocal() || CredentialedSource.isPerUser(source))
                .flatMap(source ->
                        source instanceof CredentialedSource own ? Stream.of(own.template()) : Stream.empty());
    }
}
