package dev.codemode.http;

import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.User;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * Forwards to an {@link Authenticator}, for programs that were built on version 0.1.0.
 *
 * @deprecated Use {@link Authenticator}.
 */
@Deprecated
public final class Doorman {
    private final Authenticator authenticator;

    public Doorman(Authenticator authenticator) {
        this.authenticator = authenticator;
    }

    public Authenticator authenticator() {
        return authenticator;
    }

    public Codemode admit(Exchange exchange) {
        return authenticator.admit(exchange);
    }

    public Codemode admit(Exchange exchange, User user) {
        return authenticator.admit(exchange, user);
    }

    public Optional<User> anybody() {
        return authenticator.anonymousUser();
    }

    public Optional<JsonNode> passFor(String token) {
        return authenticator.verify(token);
    }

    public Optional<User> holderOf(JsonNode pass) {
        return authenticator.userOf(pass);
    }

    public String base(Exchange exchange) {
        return authenticator.base(exchange);
    }

    public String challenge(Exchange exchange, boolean hadToken) {
        return authenticator.challenge(exchange, hadToken);
    }
}
