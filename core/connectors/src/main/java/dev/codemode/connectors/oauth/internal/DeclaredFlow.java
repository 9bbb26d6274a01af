package dev.codemode.connectors.oauth.internal;

import java.util.List;

/**
 * A way to get tokens that an API's document or its entry spells out. An address that it does not give is empty.
 *
 * @param metadataUrl an OpenID Connect document, which then gives the other addresses
 * @param scopes those that the API's operations ask for
 */
public record DeclaredFlow(
        String tokenUrl, String authorizationUrl, String refreshUrl, String metadataUrl, List<String> scopes) {
    public DeclaredFlow {
        scopes = List.copyOf(scopes);
    }

    public boolean isForPeople() {
        return !authorizationUrl.isEmpty() || !metadataUrl.isEmpty();
    }
}
