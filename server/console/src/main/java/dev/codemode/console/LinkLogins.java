package dev.codemode.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.http.Exchange;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.User;
import java.net.URI;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The logins of a local console, which end with its process. Any account on this machine can reach its port, so only a
 * link lets a browser in. Each link works once, since a browser's history and its command line keep it.
 */
final class LinkLogins extends Logins {
    static final String PARAMETER = "link";

    private final Codemode gateway;
    private final Runnable onUsed;
    private final Set<String> cookies = ConcurrentHashMap.newKeySet();
    private String key = UUID.randomUUID().toString();

    LinkLogins(Codemode gateway, Runnable onUsed) {
        this.gateway = gateway;
        this.onUsed = onUsed;
    }

    /** The path and query of the link that has yet to be used. */
    synchronized String link() {
        return "/login?" + PARAMETER + "=" + key;
    }

    @Override
    Optional<Codemode> admit(Exchange exchange) {
        return cookie(exchange).filter(cookies::contains).map(_ -> gateway.as(User.LOCAL));
    }

    @Override
    synchronized boolean logIn(Exchange exchange, String credential) {
        if (!MessageDigest.isEqual(key.getBytes(UTF_8), credential.getBytes(UTF_8))) {
            return admit(exchange).isPresent();
        }
        key = UUID.randomUUID().toString();
        cookies.add(setCookie(exchange, UUID.randomUUID().toString()));
        onUsed.run();
        return true;
    }

    @Override
    void logOut(Exchange exchange) {
        cookie(exchange).ifPresent(cookies::remove);
    }

    @Override
    View ask(Exchange exchange, String back, boolean hasFailed) {
        return new View("link", Map.of("hasFailed", hasFailed));
    }

    @Override
    String base(Exchange exchange) {
        return "http://" + exchange.header("Host").orElseThrow();
    }

    /** A browser sends a host's cookies to all of its ports, where other consoles may be. */
    @Override
    String cookieName(Exchange exchange) {
        return "codemode-" + URI.create(base(exchange)).getPort();
    }
}
