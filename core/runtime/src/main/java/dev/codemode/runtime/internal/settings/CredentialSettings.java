package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.storage.Encryption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The settings {@code encryptionKeys} and {@code perUser}.
 *
 * @param maxConnections how many connections and processes of their own all users may have together, on one node
 */
public record CredentialSettings(Encryption.Configured keys, int maxConnections, Duration idleTime) {
    private static final int MIN_KEY_CHARS = 32;

    /** A shell on the server may lack a key's variable, and other commands must still work there. */
    static CredentialSettings read(Section own, Variables variables, Secrets secrets) {
        List<String> keys = new ArrayList<>();
        Section section = own.get("encryptionKeys");
        for (String written : section.strings()) {
            String key = variables.expand(written).strip();
            if (key.length() >= MIN_KEY_CHARS) {
                secrets.learn(section.path() + "[" + keys.size() + "]", key);
                keys.add(key);
            } else if (variables.lacking().isEmpty() && (!key.isEmpty() || keys.isEmpty())) {
                section.problem("must each have at least %d characters; openssl rand -hex 32 makes one"
                        .formatted(MIN_KEY_CHARS));
            }
        }
        variables.lacking().ifPresent(what -> section.warning("cannot be used: it uses " + what));
        Section perUser = own.get("perUser");
        perUser.expectKeys(List.of("maxConnections", "idleMs"));
        return new CredentialSettings(
                new Encryption.Configured(
                        keys, variables.lacking().map(what -> "codemode.encryptionKeys uses " + what)),
                perUser.get("maxConnections").integer(1, 100_000).orElse(64),
                Duration.ofMillis(perUser.get("idleMs").integer(100, 86_400_000).orElse(600_000)));
    }
}
