package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.SecretSpotter;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.http.Urls;
import dev.codemode.runtime.internal.common.Secrets;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The setting {@code auth}: who may use the HTTP server.
 *
 * @param isOn whether anything is configured, even if none of it can be used
 * @param usersByToken by the {@link #digest} of the token
 * @param clientApproval whether a client's own dialog may approve its calls
 * @param scopes those that clients are told to ask the issuer for
 */
public record AuthConfig(
        boolean isOn,
        Map<String, Identity> usersByToken,
        Optional<Jwt> jwt,
        boolean clientApproval,
        List<String> scopes) {

    /** A claim's name may lead through nested objects, with dots. */
    public record Jwt(
            String issuer, String audience, Optional<URI> keys, String nameClaim, String roleClaim, String adminRole) {}

    /** Looking a digest up takes no longer for a guess that is nearly right. */
    public static String digest(String token) {
        return Json.digest(token);
    }

    static AuthConfig read(Section auth, Supplier<Variables> variables, Secrets secrets) {
        auth.allowOnly(List.of("tokens", "jwt", "clientApproval"));
        Map<String, Identity> users = new HashMap<>();
        auth.get("tokens").elements().forEach(entry -> readToken(entry, variables.get(), secrets, users));
        boolean isOn = auth.get("tokens").isPresent() || auth.get("jwt").isPresent();
        return new AuthConfig(
                isOn,
                Map.copyOf(users),
                auth.get("jwt").isPresent() ? readJwt(auth.get("jwt"), variables.get()) : Optional.empty(),
                auth.get("clientApproval").bool().orElse(!isOn),
                readScopes(auth.get("jwt").get("scopes"), variables.get()));
    }

    private static List<String> readScopes(Section section, Variables variables) {
        List<String> scopes = section.strings().stream()
                .map(variables::expand)
                .flatMap(Pattern.compile(" +")::splitAsStream)
                .toList();
        if (!scopes.stream().allMatch(scope -> scope.matches("[!#-\\[\\]-~]+"))) {
            section.problem("must be printable ASCII, without quotes or backslashes");
        }
        return scopes;
    }

    /** A shell on the server may lack a token's variable, and other commands must still work there. */
    private static void readToken(Section entry, Variables variables, Secrets secrets, Map<String, Identity> users) {
        entry.required().allowOnly(List.of("name", "token", "role", "person"));
        Identity user = new Identity(
                Identity.readName(entry.get("name").required(), "?"),
                Identity.Role.read(entry.get("role")),
                entry.get("person").bool().orElse(false));
        Section place = entry.get("token").required();
        place.string().map(variables::expand).ifPresent(token -> {
            if (variables.lacking().isPresent()) {
                place.warning("lets nobody in: it uses " + variables.lacking().get());
            } else if (!token.matches("[!-~]+")) {
                place.problem("must be printable ASCII without spaces, and not empty");
            } else if (users.putIfAbsent(digest(token), user) != null) {
                place.problem("is the same as an earlier one");
            } else {
                new SecretSpotter(secrets::learn).add(place.path(), token);
            }
        });
    }

    private static Optional<Jwt> readJwt(Section jwt, Variables variables) {
        jwt.allowOnly(List.of("issuer", "audience", "jwksUrl", "scopes", "nameClaim", "roleClaim", "adminRole"));
        Optional<URI> issuer = HttpConfig.readUrl(jwt.get("issuer").required(), variables);
        Optional<URI> keys = HttpConfig.readUrl(jwt.get("jwksUrl"), variables);
        String audience =
                variables.expand(jwt.get("audience").required().string().orElse("?"));
        if (audience.isEmpty()) {
            jwt.get("audience").problem("is empty");
        }
        if (keys.or(() -> issuer)
                .filter(url -> !Urls.isSecure(url) && !Urls.isLoopback(Urls.host(url)))
                .isPresent()) {
            jwt.problem("must get its keys over https");
        }
        return issuer.map(url -> new Jwt(
                url.toString(),
                audience,
                keys,
                jwt.get("nameClaim").string().orElse("sub"),
                jwt.get("roleClaim").string().orElse("roles"),
                jwt.get("adminRole").string().orElse("admin")));
    }
}
