package dev.codemode.connectors.openapi.internal;

import dev.codemode.catalog.Glob;
import dev.codemode.connectors.http.Network;
import dev.codemode.connectors.oauth.Account;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What an entry lets an API's source prove itself with, and which further places it may reach.
 *
 * @param credentials by the name of their security scheme
 * @param cookies the configured {@code Cookie} header, or empty
 * @param apiOrigins those besides the API's own that get its requests and its credentials
 * @param referenceHosts those that the document may refer to
 */
public record ApiAccess(
        Map<String, String> credentials,
        String cookies,
        Optional<Account> account,
        List<URI> apiOrigins,
        List<Glob> referenceHosts,
        List<Glob> redirectHosts,
        Network network) {
    public static final ApiAccess NONE =
            new ApiAccess(Map.of(), "", Optional.empty(), List.of(), List.of(), List.of(), Network.ofProcess());

    @Override
    public String toString() {
        return "ApiAccess" + credentials.keySet();
    }
}
