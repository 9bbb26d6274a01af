package dev.codemode.runtime.internal.credentials;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.Upstream;
import dev.codemode.connectors.oauth.Account;
import dev.codemode.connectors.oauth.WebLogin;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.Subset;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/**
 * One user's OAuth logins: to the servers that are per user, and for the home's owner to all the others too.
 *
 * @param sources the servers in use, as this user has them, by name
 * @param prober tries the server of this name. Only by turning the gateway away does one say where to log in, and for which scopes
 */
public record UserAccounts(
        List<Upstream> configured, Map<String, ToolSource> sources, Prober prober, SecretStore store, Identity user) {
    /** Connects to a server. */
    public interface Prober {
        void probe(String server) throws InterruptedException;
    }

    /** An array of {@code {server, connected, problem?}}. Starts nothing. */
    public JsonNode list() {
        ArrayNode all = Json.array();
        for (Upstream server : withOwnLogin()) {
            try {
                account(server.name())
                        .webLogin()
                        .map(WebLogin::isConnected)
                        .ifPresent(connected ->
                                all.addObject().put("server", server.name()).put("connected", connected));
            } catch (SourceException e) {
                all.addObject()
                        .put("server", server.name())
                        .put("connected", false)
                        .put("problem", e.getMessage());
            }
        }
        return all;
    }

    /** With a browser on this machine. */
    public void logIn(String server, Consumer<URI> browser, Consumer<String> warnings) throws InterruptedException {
        probed(server).logIn(browser, warnings);
        store.noteAccount(ownerOf(server), server, true);
    }

    /** Returns the page that the person has to visit. */
    public URI beginLogin(String server, URI redirect, Consumer<String> warnings) throws InterruptedException {
        return probed(server)
                .webLogin()
                .orElseThrow(() -> new IllegalArgumentException(server + " logs in by itself, with no person"))
                .begin(redirect, warnings);
    }

    /** Returns the server whose login has this state. Only the user who began it can finish it. */
    public String finishLogin(String state, URI redirect) throws InterruptedException {
        for (Upstream server : withOwnLogin()) {
            if (awaits(server.name(), state)) {
                probed(server.name()).webLogin().orElseThrow().finish(state, redirect);
                store.noteAccount(user.name(), server.name(), true);
                // Until it is tried again, the server counts as failing for want of this login.
                prober.probe(server.name());
                return server.name();
            }
        }
        throw RequestException.notFound("that login has ended or expired, or is another user's; connect again");
    }

    public void logOut(String server) throws InterruptedException {
        account(server).logOut();
        store.noteAccount(ownerOf(server), server, false);
    }

    private boolean awaits(String server, String state) {
        try {
            return account(server)
                    .webLogin()
                    .filter(login -> login.awaits(state))
                    .isPresent();
        } catch (SourceException _) {
            return false;
        }
    }

    private Account probed(String server) throws InterruptedException {
        var _ = account(server);
        prober.probe(server);
        return account(server);
    }

    private List<Upstream> withOwnLogin() {
        return configured.stream()
                .filter(server ->
                        server.account().isPresent() && server.obstacle().isEmpty() && isOwn(server))
                .filter(server -> sources.containsKey(server.name()))
                .toList();
    }

    /** An admin may change a login that all share, which is the owner's. */
    private String ownerOf(String server) {
        return configured.stream().anyMatch(known -> known.name().equals(server) && isOwn(known)) ? user.name() : "";
    }

    private boolean isOwn(Upstream server) {
        return user.isLocal() || CredentialedSource.isPerUser(server.source());
    }

    private Account account(String name) {
        List<String> names = configured.stream().map(Upstream::name).toList();
        Subset.require("server", List.of(name), names);
        Upstream server = configured.get(names.indexOf(name));
        server.obstacle().ifPresent(why -> {
            throw new IllegalArgumentException(name + " cannot be reached: " + why);
        });
        if (!isOwn(server)) {
            user.requireAdmin("change the login of " + name + ", which all users share");
        }
        ToolSource source = sources.getOrDefault(name, server.source());
        return (source instanceof CredentialedSource own ? own.account() : server.account())
                .orElseThrow(
                        () -> new IllegalArgumentException(
                                name
                                        + " does not use OAuth: that takes a url, no Authorization header of its own, and oauth not set to false"));
    }
}
