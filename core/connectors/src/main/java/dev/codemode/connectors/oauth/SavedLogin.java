package dev.codemode.connectors.oauth;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.connectors.http.Challenge;
import java.io.IOException;
import java.util.Optional;
import tools.jackson.core.JacksonException;

/** What is kept of one server's login. */
record SavedLogin(Vault vault, String name) {

    /**
     * The client, as one authorization server knows it.
     *
     * @param secret only if that server issued it; a configured one stays in the configuration
     * @param scope what was last asked for
     */
    record Registration(
            String issuer,
            String tokenEndpoint,
            String resource,
            String clientId,
            String secret,
            String authMethod,
            String redirectUrl,
            String scope) {

        Registration withTokenEndpoint(String other) {
            return new Registration(issuer, other, resource, clientId, secret, authMethod, redirectUrl, scope);
        }
    }

    /** Times are milliseconds since the epoch. The refresh token may be empty. */
    record Tokens(String access, String refresh, long renewAt) {}

    /** The challenge is the last that the server made, for the next login to meet. */
    record State(Optional<Registration> registration, Optional<Tokens> tokens, Challenge challenge) {
        static final State EMPTY = new State(Optional.empty(), Optional.empty(), Challenge.NONE);

        State with(Challenge latest) {
            return new State(registration, tokens, latest);
        }
    }

    interface Change {
        State apply(State state) throws IOException, InterruptedException;
    }

    State read() {
        try {
            return vault.read(name)
                    .map(json -> Json.mapper().readValue(json, State.class))
                    .orElse(State.EMPTY);
        } catch (IOException | JacksonException _) {
            throw AuthorizationServer.failure(
                    "its login " + name + " in " + vault + " cannot be read; delete it, and log in again");
        }
    }

    /**
     * One change at a time, across processes. It is not interrupted with its caller, since a refresh token that was
     * spent and whose successor was not saved would end the login.
     */
    State change(Change change) throws InterruptedException {
        return Detached.await(Detached.start(() -> {
            try {
                return vault.exclusively(name, () -> save(change));
            } catch (IOException e) {
                throw AuthorizationServer.failure("cannot keep its tokens in " + vault + ": " + e.getMessage());
            }
        }));
    }

    private State save(Change change) throws IOException {
        State before = read();
        try {
            State after = change.apply(before);
            if (!after.equals(before)) {
                vault.write(name, Json.write(after));
            }
            return after;
        } catch (InterruptedException _) {
            throw SourceException.cancelledUnsent();
        }
    }
}
