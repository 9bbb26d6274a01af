package dev.codemode.connectors;

import dev.codemode.catalog.Client;
import dev.codemode.connectors.oauth.Vault;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * What every source is given besides its entry in the configuration.
 *
 * @param directory what relative paths in the configuration are relative to
 * @param tokens where OAuth logins are kept
 * @param client whom servers ask when no call is open
 * @param secrets told of each secret, by a label that stays the same when the value is rotated
 */
public record Surroundings(
        Path directory,
        Map<String, String> environment,
        int maxResultBytes,
        Vault tokens,
        Client client,
        BiConsumer<String, String> secrets) {}
