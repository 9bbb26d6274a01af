package dev.codemode.connectors;

import dev.codemode.catalog.Client;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * What sources are given besides their entries.
 *
 * @param directory what relative paths in the configuration are relative to
 * @param tokens the folder for OAuth tokens
 * @param client whom servers ask when no call is open
 * @param secrets told of each secret, by a label that stays the same when the value is rotated
 */
public record Surroundings(
        Path directory,
        Map<String, String> environment,
        int maxResultBytes,
        Path tokens,
        Client client,
        BiConsumer<String, String> secrets) {}
