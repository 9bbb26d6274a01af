package dev.codemode.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.http.Exchange;
import dev.codemode.http.HttpProblem;
import dev.codemode.runtime.Codemode;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.UUID;

/**
 * The console's logins. Each browser has a random cookie, which identifies its login once it has one, and from which
 * its CSRF token is derived.
 */
abstract sealed class Logins permits TokenLogins, LinkLogins {

    /** The gateway as the request's user, if it has one. Throws {@link HttpProblem} for one who is over a limit. */
    abstract Optional<Codemode> admit(Exchange exchange);

    /** Returns false if the credential is wrong. */
    abstract boolean logIn(Exchange exchange, String credential);

    abstract void logOut(Exchange exchange);

    /** The page for a browser that is not logged in. */
    abstract View ask(Exchange exchange, String back, boolean hasFailed);

    /** The console's address, as this browser knows it. */
    abstract String base(Exchange exchange);

    abstract String cookieName(Exchange exchange);

    /** What this browser's forms must send back. Another site can neither read nor compute it. */
    final String formToken(Exchange exchange) {
        return formToken(cookie(exchange)
                .orElseGet(() -> setCookie(exchange, UUID.randomUUID().toString())));
    }

    final void checkForm(Exchange exchange, String token) {
        // Another tab may have changed the cookie since this one was shown the login, so its origin does as well.
        boolean isOwnLogin = exchange.path().equals("/login")
                && exchange.header("Origin")
                        .filter(origin -> (base(exchange) + "/").startsWith(origin + "/"))
                        .isPresent();
        if (!isOwnLogin
                && cookie(exchange)
                        .filter(cookie ->
                                MessageDigest.isEqual(formToken(cookie).getBytes(UTF_8), token.getBytes(UTF_8)))
                        .isEmpty()) {
            throw new HttpProblem(403, "This form is not from this console, or is out of date. Load the page again.");
        }
    }

    final Optional<String> cookie(Exchange exchange) {
        return exchange.cookie(cookieName(exchange));
    }

    final String setCookie(Exchange exchange, String value) {
        exchange.setHeader(
                "Set-Cookie",
                "%s=%s; Path=/; HttpOnly; SameSite=Lax%s"
                        .formatted(cookieName(exchange), value, isSecure(exchange) ? "; Secure" : ""));
        return value;
    }

    final boolean isSecure(Exchange exchange) {
        return base(exchange).startsWith("https:");
    }

    private static String formToken(String cookie) {
        return Json.digest("form " + cookie);
    }
}
