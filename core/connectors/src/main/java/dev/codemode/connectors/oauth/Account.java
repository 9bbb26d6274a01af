package dev.codemode.connectors.oauth;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.connectors.http.Challenge;
import dev.codemode.connectors.http.Credentials;
import dev.codemode.connectors.http.Network;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.oauth.internal.DeclaredFlow;
import java.net.URI;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The OAuth login for one server. It keeps the tokens, and renews them for as long as that needs no person. */
public final class Account implements Credentials {
    private static final System.Logger LOG = System.getLogger(Account.class.getName());

    private final String server;
    private final URI url;
    private final OAuthSettings settings;
    private final SavedLogin saved;
    private final BiConsumer<String, String> secrets;
    private final Network network;
    private final InstantSource clock;
    private volatile Optional<SavedLogin.Tokens> tokens = Optional.empty();
    private volatile List<DeclaredFlow> declared = List.of();
    private volatile Supplier<String> remedy;

    /**
     * Tokens are bound to the address, so an entry that is pointed elsewhere starts afresh. Each is told to the
     * secrets.
     */
    public Account(String server, URI url, OAuthSettings settings, Vault vault, BiConsumer<String, String> secrets) {
        this(server, url, settings, vault, secrets, Network.ofProcess());
    }

    /** For an authorization server that is reached over this network. */
    public Account(
            String server,
            URI url,
            OAuthSettings settings,
            Vault vault,
            BiConsumer<String, String> secrets,
            Network network) {
        this(server, url, settings, vault, secrets, network, InstantSource.system());
    }

    /** The clock decides when a token is due to be renewed. */
    Account(
            String server,
            URI url,
            OAuthSettings settings,
            Vault vault,
            BiConsumer<String, String> secrets,
            Network network,
            InstantSource clock) {
        this.network = network;
        this.server = server;
        this.url = url;
        this.settings = settings;
        this.saved =
                new SavedLogin(vault, Json.digest(Json.write(List.of(server, Urls.shown(url), settings.clientId()))));
        this.secrets = secrets;
        this.clock = clock;
        this.remedy = () -> loginCommand(server, CommandHints.NONE);
    }

    /** Names the configuration file that {@code codemode auth} has to be given, in the errors that suggest it. */
    public void suggestConfig(Path file) {
        remedy = () -> loginCommand(server, CommandHints.ofConfig(Optional.of(file)));
    }

    /** Says what the user is asked to do when a login is needed, in place of running {@code codemode auth}. */
    public void suggest(Supplier<String> action) {
        remedy = action;
    }

    /** Takes the ways to log in that the server's own description gives, in place of discovering one. */
    public void declare(List<DeclaredFlow> flows) {
        declared = List.copyOf(flows);
    }

    @Override
    public Optional<String> token() throws InterruptedException {
        Optional<SavedLogin.Tokens> known = tokens.isPresent() ? tokens : use(saved.read());
        // An API need not answer 401 to a call without a token, so one is fetched first where that takes no person.
        if (known.isPresent()
                ? isDue(known.get())
                : settings.clientCredentials() && flow(saved.read()).isPresent()) {
            known = use(saved.change(state -> renewed(state, tokens.map(SavedLogin.Tokens::access))));
        }
        return known.map(SavedLogin.Tokens::access);
    }

    @Override
    public boolean renew(Optional<String> rejected, Challenge challenge) throws InterruptedException {
        Optional<String> fresh = use(saved.change(state -> renewed(state.with(challenge), rejected)))
                .map(SavedLogin.Tokens::access);
        if (fresh.isEmpty() || fresh.equals(rejected)) {
            throw AuthorizationServer.failure("%s. Ask the user to %s"
                    .formatted(
                            challenge.asksForMoreScope()
                                    ? "its login lacks the scope " + challenge.scope()
                                    : "it needs a login (HTTP 401)",
                            remedy.get()));
        }
        return true;
    }

    /** Has a person authorize the gateway in a browser, unless it acts as itself. Throws {@link dev.codemode.catalog.SourceException}. */
    public void logIn(Consumer<URI> browser) throws InterruptedException {
        logIn(browser, warning -> LOG.log(WARNING, "{0}: {1}", server, warning));
    }

    /** Like {@link #logIn(Consumer)}. The second consumer is told what the person should know beforehand. */
    public void logIn(Consumer<URI> browser, Consumer<String> warnings) throws InterruptedException {
        if (settings.clientCredentials()) {
            use(saved.change(this::asItself));
            return;
        }
        SavedLogin.State before = saved.read();
        SavedLogin.State after =
                new Login(settings, authServer(before), before, network, clock).perform(browser, warnings);
        use(saved.change(_ -> after));
    }

    /** The login through a web page of the gateway's own. It has none if it acts as itself. */
    public Optional<WebLogin> webLogin() {
        return settings.clientCredentials()
                ? Optional.empty()
                : Optional.of(new WebLogin(
                        saved,
                        state -> new Login(settings, authServer(state), state, network, clock),
                        this::use,
                        clock));
    }

    /** Forgets the tokens, and the client's registration too. */
    public void logOut() throws InterruptedException {
        use(saved.change(_ -> SavedLogin.State.EMPTY));
    }

    /** Whoever held the lock before may have done the work already. */
    private SavedLogin.State renewed(SavedLogin.State state, Optional<String> stale) throws InterruptedException {
        Optional<SavedLogin.Tokens> stored = state.tokens();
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
            SavedLogin.Tokens fresh = new TokenEndpoint(
                            settings, state.registration().orElseThrow(), network, clock)
                    .refresh(stored.get().refresh());
            return new SavedLogin.State(state.registration(), Optional.of(fresh), state.challenge());
        } catch (TokenEndpoint.Denied _) {
            return new SavedLogin.State(state.registration(), Optional.empty(), state.challenge());
        } catch (SourceException e) {
            // The tokens are kept, since the next try may work.
            throw AuthorizationServer.failure(
                    "%s. If that lasts, ask the user to %s".formatted(e.getMessage(), remedy.get()));
        }
    }

    private static String loginCommand(String server, CommandHints hints) {
        return "run: " + hints.complete("codemode auth " + CommandHints.quoted(server));
    }

    private SavedLogin.State asItself(SavedLogin.State state) throws InterruptedException {
        AuthorizationServer authServer = authServer(state);
        SavedLogin.Registration client = new ClientRegistrar(settings, authServer, state, network).register("");
        try {
            return new SavedLogin.State(
                    Optional.of(client),
                    Optional.of(new TokenEndpoint(settings, client, network, clock).asItself()),
                    state.challenge());
        } catch (TokenEndpoint.Denied e) {
            throw AuthorizationServer.failure(
                    authServer.issuer() + " did not accept the client's credentials: " + e.getMessage());
        }
    }

    private AuthorizationServer authServer(SavedLogin.State state) throws InterruptedException {
        Optional<DeclaredFlow> flow = flow(state);
        if (flow.isEmpty()) {
            return new Discovery(settings, network).serverOf(url, state.challenge());
        }
        if (!settings.clientCredentials() && !flow.get().isForPeople()) {
            throw AuthorizationServer.failure(
                    "it has no page at which a person logs in. Set oauth.grant to client_credentials, or set oauth.authorizationUrl");
        }
        return new Discovery(settings, network).serverOf(flow.get());
    }

    /** Only discovery can register a client, and a login that was made by discovery goes on in that way. */
    private Optional<DeclaredFlow> flow(SavedLogin.State state) {
        Optional<DeclaredFlow> fitting = declared.stream()
                .filter(flow -> flow.isForPeople() != settings.clientCredentials())
                .findFirst()
                .or(() -> declared.stream().findFirst());
        if (!settings.tokenUrl().isEmpty()) {
            return Optional.of(new DeclaredFlow(
                    settings.tokenUrl(),
                    settings.authorizationUrl().isEmpty()
                            ? fitting.map(DeclaredFlow::authorizationUrl).orElse("")
                            : settings.authorizationUrl(),
                    "",
                    "",
                    fitting.map(DeclaredFlow::scopes).orElse(List.of())));
        }
        boolean wasDiscovered = state.registration()
                .filter(client -> !client.resource().isEmpty())
                .isPresent();
        return fitting.filter(
                _ -> settings.issuer().isEmpty() && !settings.clientId().isEmpty() && !wasDiscovered);
    }

    private Optional<SavedLogin.Tokens> use(SavedLogin.State state) {
        state.tokens().ifPresent(known -> secrets.accept("the access token of " + server, known.access()));
        tokens = state.tokens();
        return state.tokens();
    }

    /** A token that cannot be renewed is used for as long as the server takes it. */
    private boolean isDue(SavedLogin.Tokens known) {
        return clock.millis() >= known.renewAt()
                && (settings.clientCredentials() || !known.refresh().isEmpty());
    }
}
