package dev.codemode.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.http.Authenticator;
import dev.codemode.http.Exchange;
import dev.codemode.http.HttpProblem;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.User;
import dev.codemode.runtime.Visits;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import tools.jackson.databind.JsonNode;

/**
 * The console's logins. Each browser has a random cookie, which identifies its login once it has one, and from which
 * its CSRF token is derived.
 */
final class Logins {
    private static final Duration IDLE_TIME = Duration.ofHours(12);

    private final Authenticator authenticator;
    private final Visits visits;

    Logins(Codemode gateway, Authenticator authenticator) {
        this.authenticator = authenticator;
        this.visits = Hosting.of(gateway).sessions("console", IDLE_TIME);
    }

    Optional<User> userOf(Exchange exchange) {
        return authenticator
                .anonymousUser()
                .or(() ->
                        cookie(exchange).flatMap(visits::find).flatMap(visit -> authenticator.userOf(visit.details())));
    }

    /** What this browser's forms must send back. Another site can neither read nor compute it. */
    String formToken(Exchange exchange) {
        return formToken(cookie(exchange)
                .orElseGet(() -> setCookie(exchange, UUID.randomUUID().toString())));
    }

    void checkForm(Exchange exchange, String token) {
        if (cookie(exchange)
                .filter(cookie -> MessageDigest.isEqual(formToken(cookie).getBytes(UTF_8), token.getBytes(UTF_8)))
                .isEmpty()) {
            throw new HttpProblem(403, "This form is not from this console, or is out of date. Load the page again.");
        }
    }

    /** The cookie is a new one, in case somebody else chose the old. */
    boolean logIn(Exchange exchange, String token) {
        Optional<JsonNode> identity = authenticator.verify(token.strip());
        Optional<User> user = identity.flatMap(authenticator::userOf);
        user.ifPresent(
                known -> setCookie(exchange, visits.open(new Visits.Visit(known.name(), identity.orElseThrow()))));
        return user.isPresent();
    }

    void logOut(Exchange exchange) {
        cookie(exchange).ifPresent(visits::close);
    }

    private Optional<String> cookie(Exchange exchange) {
        return exchange.cookie(cookieName(exchange));
    }

    private String setCookie(Exchange exchange, String value) {
        exchange.setHeader(
                "Set-Cookie",
                "%s=%s; Path=/; HttpOnly; SameSite=Lax%s"
                        .formatted(cookieName(exchange), value, isSecure(exchange) ? "; Secure" : ""));
        return value;
    }

    /** With the prefix, a browser lets no other host set it. */
    private String cookieName(Exchange exchange) {
        return isSecure(exchange) ? "__Host-codemode" : "codemode";
    }

    private boolean isSecure(Exchange exchange) {
        return authenticator.base(exchange).startsWith("https:");
    }

    private static String formToken(String cookie) {
        return Json.digest("form " + cookie);
    }
}
