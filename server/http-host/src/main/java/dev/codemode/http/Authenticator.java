package dev.codemode.http;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.AuthSettings;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.HttpSettings;
import dev.codemode.runtime.User;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Finds out who is asking, holds them to their limits, and hands out the gateway as that user has it. */
public final class Authenticator {
    static final String METADATA_PATH = "/.well-known/oauth-protected-resource";

    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

    /** Beside each run, a client may have a stream to listen on, and a cancellation or an answer on its way. */
    private static final int REQUESTS_PER_RUN = 4;

    private final Codemode codemode;
    private final Addresses addresses;
    private final Map<String, RequestLimiter> limiters = new ConcurrentHashMap<>();
    private final Map<AuthSettings.Jwt, JwtChecker> checkers = new ConcurrentHashMap<>();

    Authenticator(Codemode codemode, Addresses addresses) {
        this.codemode = codemode;
        this.addresses = addresses;
    }

    /** Throws {@link HttpProblem} unless the request has a good bearer token, or none is needed. */
    public Codemode admit(Exchange exchange) {
        Optional<String> token = exchange.header("Authorization")
                .map(BEARER::matcher)
                .filter(Matcher::matches)
                .map(found -> found.group(1));
        return admit(
                exchange,
                anonymousUser()
                        .or(() -> token.flatMap(this::verify).flatMap(this::userOf))
                        .orElseThrow(() -> new HttpProblem(
                                        401, token.isEmpty() ? "A bearer token is needed" : "The token is not valid")
                                .withHeader("WWW-Authenticate", challenge(exchange, token.isPresent()))));
    }

    /** For a user who is known by other means. */
    public Codemode admit(Exchange exchange, User user) {
        HttpSettings settings = codemode.httpSettings();
        RequestLimiter limiter = limiters.computeIfAbsent(user.name(), _ -> new RequestLimiter());
        limiter.acquire(settings.requestsPerMinute(), (long) REQUESTS_PER_RUN * settings.concurrentRuns());
        exchange.atEnd(limiter::release);
        return codemode.as(user);
    }

    /** Whom every request is taken for, if there is no authentication. An edit cannot open a server to the network. */
    public Optional<User> anonymousUser() {
        return Optional.of(User.LOCAL)
                .filter(_ -> addresses.isLoopback()
                        && !codemode.httpSettings().auth().isOn());
    }

    /** What can be stored in place of a good token. It is no credential itself. */
    public Optional<JsonNode> verify(String token) {
        AuthSettings auth = codemode.httpSettings().auth();
        String digest = AuthSettings.digest(token);
        if (auth.usersByToken().containsKey(digest)) {
            return Optional.of(Json.object().put("token", digest));
        }
        return auth.jwt()
                .flatMap(jwt -> checkers.computeIfAbsent(jwt, JwtChecker::new).verify(token));
    }

    /** Nothing once the token has expired, or has been taken out of the configuration. */
    public Optional<User> userOf(JsonNode identity) {
        AuthSettings auth = codemode.httpSettings().auth();
        return identity.has("token")
                ? Optional.ofNullable(auth.usersByToken().get(Json.text(identity.path("token"))))
                : auth.jwt().flatMap(jwt -> JwtChecker.userOf(identity, jwt));
    }

    /** The server's address as this client knows it. */
    public String base(Exchange exchange) {
        return Addresses.base(exchange, codemode.httpSettings());
    }

    public String challenge(Exchange exchange, boolean hadToken) {
        return "Bearer realm=\"codemode\""
                + (hadToken ? ", error=\"invalid_token\"" : "")
                + (codemode.httpSettings().auth().jwt().isPresent()
                        ? ", resource_metadata=\"" + base(exchange) + METADATA_PATH + "/mcp\""
                        : "");
    }
}
