package dev.codemode.http;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.AuthSettings;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.HttpSettings;
import dev.codemode.runtime.User;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * Authenticates requests by their bearer tokens, and holds each user to the configured request limits. A {@link Route}
 * gets from it the gateway as the request's user may use it. Safe to use from many threads.
 */
public final class Authenticator {
    static final String METADATA_PATH = "/.well-known/oauth-protected-resource";

    private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

    /** Beside each run, a client may have a stream to listen on, and a cancellation or an answer on its way. */
    private static final int REQUESTS_PER_RUN = 4;

    private final Codemode codemode;
    private final Addresses addresses;
    private final InstantSource clock;
    private final Map<String, RequestLimiter> limiters = new ConcurrentHashMap<>();
    private final Map<AuthSettings.Jwt, JwtChecker> checkers = new ConcurrentHashMap<>();

    Authenticator(Codemode codemode, Addresses addresses, InstantSource clock) {
        this.codemode = codemode;
        this.addresses = addresses;
        this.clock = clock;
    }

    /**
     * The gateway as the request's user. Throws {@link HttpProblem}: 401 if a valid bearer token is needed and missing,
     * and 429 if the user is over a limit.
     */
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

    /** Like {@link #admit(Exchange)}, for a user who is known by other means, such as a cookie. */
    public Codemode admit(Exchange exchange, User user) {
        HttpSettings settings = Hosting.of(codemode).httpSettings();
        RequestLimiter limiter = limiters.computeIfAbsent(user.name(), _ -> new RequestLimiter(clock));
        limiter.acquire(settings.requestsPerMinute(), (long) REQUESTS_PER_RUN * settings.concurrentRuns());
        exchange.atEnd(limiter::release);
        return codemode.as(user);
    }

    /**
     * The user of every request if authentication is off. There is none unless the server listens on loopback, so an
     * edit of the configuration cannot open it to the network.
     */
    public Optional<User> anonymousUser() {
        return Optional.of(User.LOCAL)
                .filter(_ -> addresses.isLoopback()
                        && !Hosting.of(codemode).httpSettings().auth().isOn());
    }

    /** The identity that a valid token proves, for {@link #userOf}. It is no credential, so it may be stored. */
    public Optional<JsonNode> verify(String token) {
        AuthSettings auth = Hosting.of(codemode).httpSettings().auth();
        String digest = AuthSettings.digest(token);
        if (auth.usersByToken().containsKey(digest)) {
            return Optional.of(Json.object().put("token", digest));
        }
        return auth.jwt()
                .flatMap(jwt -> checkers.computeIfAbsent(
                                jwt,
                                _ -> new JwtChecker(jwt, Hosting.of(codemode).network(), clock))
                        .verify(token));
    }

    /** The user of an identity from {@link #verify}, until its token expires or is taken out of the configuration. */
    public Optional<User> userOf(JsonNode identity) {
        AuthSettings auth = Hosting.of(codemode).httpSettings().auth();
        return identity.has("token")
                ? Optional.ofNullable(auth.usersByToken().get(Json.text(identity.path("token"))))
                : auth.jwt().flatMap(jwt -> JwtChecker.userOf(identity, jwt, clock.instant()));
    }

    /** The server's address as this client knows it. */
    public String base(Exchange exchange) {
        return Addresses.base(exchange, Hosting.of(codemode).httpSettings());
    }

    /** The value of {@code WWW-Authenticate} for a request that is refused. */
    public String challenge(Exchange exchange, boolean hadToken) {
        AuthSettings auth = Hosting.of(codemode).httpSettings().auth();
        return "Bearer realm=\"codemode\""
                + (hadToken ? ", error=\"invalid_token\"" : "")
                + (auth.scopes().isEmpty() ? "" : ", scope=\"" + String.join(" ", auth.scopes()) + "\"")
                + (auth.jwt().isPresent() ? ", resource_metadata=\"" + base(exchange) + METADATA_PATH + "/mcp\"" : "");
    }
}
