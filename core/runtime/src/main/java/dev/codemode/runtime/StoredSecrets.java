package dev.codemode.runtime;

import java.io.IOException;
import tools.jackson.databind.JsonNode;

/**
 * One user's values for {@code ${secret:NAME}}. They are stored encrypted, and nothing reads one back. A server with
 * {@code perUser} gets those of the user who calls it, and any other those of the home's owner.
 */
public final class StoredSecrets {
    private final UserAccess access;

    StoredSecrets(UserAccess access) {
        this.access = access;
    }

    /** Takes effect with the next call, on every node. Returns {@code {name, setAt, servers}}, with the servers that use it. */
    public JsonNode set(String name, String value) {
        return access.get(scope -> scope.secrets().set(name, value));
    }

    /** An array of {@code {name, setAt, servers}}. */
    public JsonNode list() {
        return access.get(scope -> scope.secrets().list());
    }

    /** Those that this user's servers name, and that are not set: an array of {@code {name, servers}}. */
    public JsonNode missing() {
        return access.get(scope -> scope.secrets().missing());
    }

    /** Throws {@link NotFoundException} if there is none of that name. */
    public void remove(String name) {
        access.run(scope -> scope.secrets().remove(name));
    }

    /**
     * For the home's owner: encrypts everybody's secrets and logins under the first of {@code encryptionKeys}, or else under
     * a new key in the home. Returns {@code {key, secrets, logins, problems}}, with the key's id and how many were changed.
     */
    public JsonNode rotateKey() throws IOException {
        return access.get(scope -> scope.secrets().rotateKey());
    }
}
