package dev.codemode.connectors.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.oauth2.sdk.id.State;
import dev.codemode.catalog.Json;
import java.io.IOException;
import java.net.URI;
import java.security.MessageDigest;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A login in two steps, between which a person visits the authorization server. What the second needs is in the vault, so
 * another process can take it. Failures are {@link dev.codemode.catalog.SourceException}s.
 */
public final class WebLogin {
    interface Flows {
        Login after(SavedLogin.State state) throws InterruptedException;
    }

    private final SavedLogin saved;
    private final Flows flows;
    private final Consumer<SavedLogin.State> onLogin;
    private final InstantSource clock;

    WebLogin(SavedLogin saved, Flows flows, Consumer<SavedLogin.State> onLogin, InstantSource clock) {
        this.saved = saved;
        this.flows = flows;
        this.onLogin = onLogin;
        this.clock = clock;
    }

    /** Whether there are tokens, which the server may yet refuse. */
    public boolean isConnected() {
        return saved.read().tokens().isPresent();
    }

    /** Returns the page that the person has to visit. The consumer is told what they should know beforehand. */
    public URI begin(URI redirect, Consumer<String> warnings) throws InterruptedException {
        Login login = flows.after(saved.read());
        login.check(warnings);
        Login.Pending pending = login.begin(redirect, new State().getValue());
        keep(Json.write(pending));
        return login.pageFor(pending);
    }

    /** Whether this is the state of the latest login that was begun, and that has neither ended nor expired. */
    public boolean awaits(String state) {
        return pending(state).isPresent();
    }

    /** Takes the address at which the browser came back, with that state. */
    public void finish(String state, URI redirect) throws InterruptedException {
        Login.Pending pending =
                pending(state).orElseThrow(() -> AuthorizationServer.failure("that login has ended or expired"));
        keep("");
        SavedLogin.State after = flows.after(saved.read()).finish(pending, redirect);
        onLogin.accept(saved.change(_ -> after));
    }

    private Optional<Login.Pending> pending(String state) {
        try {
            return saved.vault()
                    .read(pendingName())
                    .filter(json -> !json.isEmpty())
                    .map(json -> Json.mapper().readValue(json, Login.Pending.class))
                    .filter(pending -> pending.expiresAt() > clock.millis()
                            && MessageDigest.isEqual(pending.state().getBytes(UTF_8), state.getBytes(UTF_8)));
        } catch (IOException e) {
            throw AuthorizationServer.failure("cannot read its login in " + saved.vault() + ": " + e.getMessage());
        }
    }

    private void keep(String json) {
        try {
            saved.vault().write(pendingName(), json);
        } catch (IOException e) {
            throw AuthorizationServer.failure("cannot keep its login in " + saved.vault() + ": " + e.getMessage());
        }
    }

    private String pendingName() {
        return saved.name() + "-pending";
    }
}
