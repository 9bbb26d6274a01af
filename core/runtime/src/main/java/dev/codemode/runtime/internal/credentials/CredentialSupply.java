package dev.codemode.runtime.internal.credentials;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolSource;
import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.connectors.ServerTemplate;
import dev.codemode.connectors.Upstream;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.storage.EncryptedLogins;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * Fills in servers with their users' credentials, or says where to get those that are missing.
 *
 * @param console the address of the console, if there is one
 * @param onOwnersSecret is told of each secret of the home's owner, by a label
 * @param onUsersSecret the same for the other users. What it learns must change nothing that a user is shown
 */
public record CredentialSupply(
        SecretStore store,
        EncryptedLogins logins,
        UserConnections connections,
        Supplier<Optional<URI>> console,
        CommandHints hints,
        BiConsumer<String, String> onOwnersSecret,
        BiConsumer<String, String> onUsersSecret) {
    /** Starts nothing. Throws {@link SourceException} if a secret is missing, or cannot be read. */
    ServerInstance fill(ServerTemplate template, String user, Map<String, String> revisions) {
        Map<String, String> secrets = store.values(user, template);
        List<String> missing = template.requiredSecrets().stream()
                .filter(name -> !secrets.containsKey(name))
                .sorted()
                .toList();
        if (!missing.isEmpty()) {
            throw new SourceException(SourceException.Kind.UNAVAILABLE, adviceOn(missing, user));
        }
        Withholder withholder = new Withholder();
        BiConsumer<String, String> listener = user.isEmpty() ? onOwnersSecret : onUsersSecret;
        Upstream upstream = template.fill(
                secrets,
                logins.of(user),
                (label, value) -> {
                    withholder.learn(label, value);
                    listener.accept(Identity.qualify(user, template.name() + " " + label), value);
                },
                user.isEmpty());
        upstream.account()
                .ifPresent(account -> account.suggest(() -> user.isEmpty()
                        ? "run: " + hints.complete("codemode auth " + CommandHints.quoted(template.name()))
                        : "connect their account " + inConsole()));
        return new ServerInstance(upstream, revisions, withholder);
    }

    /** As the source's own, but made with revisions in place of the secrets, since it is stored. */
    String fingerprint(ServerTemplate template, String user) {
        Map<String, String> revisions = store.revisions(user, template);
        try (ToolSource standIn =
                template.fill(revisions, logins.of(user), (_, _) -> {}, false).source()) {
            return standIn.fingerprint().isEmpty()
                    ? ""
                    : Json.digest(Json.write(List.of(standIn.fingerprint(), user, new TreeMap<>(revisions))));
        }
    }

    private String adviceOn(List<String> missing, String user) {
        String names = (missing.size() == 1 ? "secret " : "secrets ") + String.join(" and ", missing);
        String them = missing.size() == 1 ? "it" : "them";
        return user.isEmpty()
                ? "it needs the %s. Ask the gateway's owner to run: %s"
                        .formatted(names, hints.complete("codemode secrets set " + missing.getFirst()))
                : "it needs the user's own %s. Do not ask for the value: ask the user to set %s %s"
                        .formatted(names, them, inConsole());
    }

    private String inConsole() {
        return console.get()
                .map(address -> "at " + address + "/secrets")
                .orElse("in the gateway's console, at /secrets");
    }
}
