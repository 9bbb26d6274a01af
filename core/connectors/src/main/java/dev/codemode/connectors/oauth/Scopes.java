package dev.codemode.connectors.oauth;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;

/** Chooses the scopes to ask for. */
final class Scopes {
    private static final String OFFLINE = "offline_access";

    private Scopes() {}

    static Stream<String> split(String scopes) {
        return Stream.of(scopes.split("\\s+", -1)).filter(scope -> !scope.isEmpty());
    }

    /** What is configured, was asked for before or is demanded now; with none of those, all that the server lists. */
    static String choose(OAuthSettings settings, AuthorizationServer authServer, SavedLogin.State state) {
        Set<String> scopes = new LinkedHashSet<>(settings.scopes());
        state.registration()
                .filter(known -> known.issuer().equals(authServer.issuer()))
                .ifPresent(known -> split(known.scope()).forEach(scopes::add));
        if (settings.scopes().isEmpty() || state.challenge().asksForMoreScope()) {
            split(state.challenge().scope()).forEach(scopes::add);
        }
        if (scopes.isEmpty()) {
            scopes.addAll(authServer.resourceScopes());
        }
        if (!scopes.isEmpty() && !settings.clientCredentials() && authServer.supports("scopes_supported", OFFLINE)) {
            scopes.add(OFFLINE);
        }
        return String.join(" ", scopes);
    }
}
