package dev.codemode.runtime;

import dev.codemode.runtime.internal.settings.AuthConfig;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The setting {@code auth}: who may use the HTTP server.
 *
 * @param isOn whether anything is configured, even if none of it can be used
 * @param usersByToken by the {@link #digest} of the token
 * @param clientApproval whether a client's own dialog may approve its calls
 * @param scopes those that clients are told to ask the issuer for
 */
public record AuthSettings(
        boolean isOn, Map<String, User> usersByToken, Optional<Jwt> jwt, boolean clientApproval, List<String> scopes) {
    /** With no scopes. */
    public AuthSettings(boolean isOn, Map<String, User> usersByToken, Optional<Jwt> jwt, boolean clientApproval) {
        this(isOn, usersByToken, jwt, clientApproval, List.of());
    }

    /** A claim's name may lead through nested objects, with dots. */
    public record Jwt(
            String issuer, String audience, Optional<URI> keys, String nameClaim, String roleClaim, String adminRole) {}

    /** Looking a digest up takes no longer for a guess that is nearly right. */
    public static String digest(String token) {
        return AuthConfig.digest(token);
    }

    static AuthSettings of(AuthConfig config) {
        return new AuthSettings(
                config.isOn(),
                config.usersByToken().entrySet().stream()
                        .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, token -> User.of(token.getValue()))),
                config.jwt()
                        .map(jwt -> new Jwt(
                                jwt.issuer(),
                                jwt.audience(),
                                jwt.keys(),
                                jwt.nameClaim(),
                                jwt.roleClaim(),
                                jwt.adminRole())),
                config.clientApproval(),
                config.scopes());
    }
}
