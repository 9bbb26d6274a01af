package dev.codemode.console;

import dev.codemode.http.Authenticator;
import dev.codemode.http.Exchange;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.User;
import dev.codemode.runtime.Visits;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** A team server's logins, with a token or a JWT. They are stored, so that they hold on every node. */
final class TokenLogins extends Logins {
    private static final Duration IDLE_TIME = Duration.ofHours(12);

    private final Authenticator authenticator;
    private final Visits visits;

    TokenLogins(Codemode gateway, Authenticator authenticator) {
        this.authenticator = authenticator;
        this.visits = Hosting.of(gateway).sessions("console", IDLE_TIME);
    }

    @Override
    Optional<Codemode> admit(Exchange exchange) {
        return authenticator
                .anonymousUser()
                .or(() -> identity(exchange).flatMap(authenticator::userOf))
                .map(user -> authenticator.admit(exchange, user))
                .or(() -> exchange.header("Authorization").map(_ -> authenticator.admit(exchange)));
    }

    /** The cookie is a new one, in case somebody else chose the old; unless another tab has made this very login. */
    @Override
    boolean logIn(Exchange exchange, String token) {
        Optional<JsonNode> identity = authenticator.verify(token.strip());
        Optional<User> user = identity.flatMap(authenticator::userOf);
        if (user.isPresent() && !identity.equals(identity(exchange))) {
            setCookie(exchange, visits.open(new Visits.Visit(user.get().name(), identity.orElseThrow())));
        }
        return user.isPresent();
    }

    @Override
    void logOut(Exchange exchange) {
        cookie(exchange).ifPresent(visits::close);
    }

    @Override
    View ask(Exchange exchange, String back, boolean hasFailed) {
        exchange.setHeader("WWW-Authenticate", authenticator.challenge(exchange, hasFailed));
        return new View("login", Map.of("back", back, "hasFailed", hasFailed));
    }

    @Override
    String base(Exchange exchange) {
        return authenticator.base(exchange);
    }

    /** With the prefix, a browser lets no other host set it. */
    @Override
    String cookieName(Exchange exchange) {
        return isSecure(exchange) ? "__Host-codemode" : "codemode";
    }

    private Optional<JsonNode> identity(Exchange exchange) {
        return cookie(exchange).flatMap(visits::find).map(Visits.Visit::details);
    }
}
