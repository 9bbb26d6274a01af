package dev.codemode.connectors.oauth;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Challenge;
import dev.codemode.connectors.http.Credentials;
import dev.codemode.connectors.http.Urls;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The gateway's standing with one server that uses OAuth: its tokens, kept fresh for as long as that needs no person. */
public final class Account implements Credentials {
    private final String server;
    private final URI url;
    private final OAuthSettings settings;
    private final TokenFile file;
    private final BiConsumer<String, String> secrets;
    private volatile Optional<TokenFile.Tokens> tokens = Optional.empty();

    /** Tokens are bound to the address, so an entry that is pointed elsewhere starts afresh. Each is told to the secrets. */
    public Account(String server, URI url, OAuthSettings settings, Path folder, BiConsumer<String, String> secrets) {
        this.server = server;
        this.url = url;
        this.settings = settings;
        this.file = new TokenFile(folder.resolve(
                Json.digest(Json.write(List.of(server, Urls.shown(url), settings.clientId()))) + ".json"));
        this.secrets = secrets;
    }

    @Override
    public Optional<String> token() throws InterruptedException {
        Optional<TokenFile.Tokens> known = tokens.isPresent() ? tokens : use(file.read());
        if (known.isPresent() && isDue(known.get())) {
            known = use(file.change(state -> renewed(state, tokens.map(TokenFile.Tokens::access))));
        }
        return known.map(TokenFile.Tokens::access);
    }

    @Override
    public boolean renew(Optional<String> rejected, Challenge challenge) throws InterruptedException {
        Optional<String> fresh = use(file.change(state -> renewed(state.with(challenge), rejected)))
                .map(TokenFile.Tokens::access);
        if (fresh.isEmpty() || fresh.equals(rejected)) {
            throw Authority.failure("%s. Ask the user to run: codemode auth %s"
                    .formatted(
                            challenge.asksForMoreScope()
                                    ? "its login lacks the scope " + challenge.scope()
                                    : "it needs a login (HTTP 401)",
                            server.matches("[\\w.-]+") ? server : "'" + server.replace("'", "'\\''") + "'"));
        }
        return true;
    }

    /** Has a person authorize the gateway in a browser, unless it acts as itself. Throws {@link SourceException}. */
    public void logIn(Consumer<URI> browser) throws InterruptedException {
        if (settings.clientCredentials()) {
            use(file.change(this::asItself));
            return;
        }
        TokenFile.State before = file.read();
        TokenFile.State after =
                new Login(settings, Authority.discover(url, settings, before.challenge()), before).perform(browser);
        use(file.change(_ -> after));
    }

    /** Forgets the tokens, and the client's registration too. */
    public void logOut() throws InterruptedException {
        use(file.change(_ -> TokenFile.State.EMPTY));
    }

    /** Whoever held the lock before may have done the work already. */
    private TokenFile.State renewed(TokenFile.State state, Optional<String> stale) throws InterruptedException {
        Optional<TokenFile.Tokens> stored = state.tokens();
        if (stored.isPresent()
                && !isDue(stored.get())
                && !stale.equals(Optional.of(stored.get().access()))) {
            return state;
        }
        if (settings.clientCredentials()) {
            return asItself(state);
        }
        if (stored.isEmpty()
                || stored.get().refresh().isEmpty()
                || (state.challenge().asksForMoreScope() && !isDue(stored.get()))) {
            return state;
        }
        try {
            TokenFile.Tokens fresh = new TokenEndpoint(
                            settings, state.registration().orElseThrow())
                    .refresh(stored.get().refresh());
            return new TokenFile.State(state.registration(), Optional.of(fresh), state.challenge());
        } catch (TokenEndpoint.Denied _) {
            return new TokenFile.State(state.registration(), Optional.empty(), state.challenge());
        }
    }

    private TokenFile.State asItself(TokenFile.State state) throws InterruptedException {
        Authority authority = Authority.discover(url, settings, state.challenge());
        TokenFile.Registration client = new Registrar(settings, authority, state).register("");
        try {
            return new TokenFile.State(
                    Optional.of(client),
                    Optional.of(new TokenEndpoint(settings, client).asItself()),
                    state.challenge());
        } catch (TokenEndpoint.Denied e) {
            throw Authority.failure(authority.issuer() + " did not accept the client's credentials: " + e.getMessage());
        }
    }

    private Optional<TokenFile.Tokens> use(TokenFile.State state) {
        state.tokens().ifPresent(known -> secrets.accept("the access token of " + server, known.access()));
        tokens = state.tokens();
        return state.tokens();
    }

    /** A token that cannot be renewed is used for as long as the server takes it. */
    private boolean isDue(TokenFile.Tokens known) {
        return System.currentTimeMillis() >= known.renewAt()
                && (settings.clientCredentials() || !known.refresh().isEmpty());
    }
}
