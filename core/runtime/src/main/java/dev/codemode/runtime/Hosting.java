package dev.codemode.runtime;

import dev.codemode.catalog.Client;
import dev.codemode.connectors.http.Network;
import dev.codemode.runtime.internal.gateway.Gateway;
import dev.codemode.runtime.internal.plans.ScriptAuthor;
import dev.codemode.runtime.internal.settings.HttpConfig;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What a program needs of a gateway in order to serve it to MCP clients or over HTTP. It is the same for all users. */
public final class Hosting {
    private record Converted(HttpConfig config, HttpSettings settings) {}

    private final Gateway gateway;

    /** Each HTTP request asks for the settings several times. */
    private volatile @Nullable Converted http;

    Hosting(Gateway gateway) {
        this.gateway = gateway;
    }

    /** That of the gateway, whichever user it is seen as. */
    public static Hosting of(Codemode codemode) {
        return codemode.hosting();
    }

    /**
     * Names the client that servers are told about when they start, and that they ask when no call is open. Then starts
     * asking, in the background, each server whose tools are not known.
     */
    public void attach(Client client) {
        gateway.attach(client);
    }

    /** Tells the servers that are running to ask the attached client for its roots again. */
    public void rootsChanged() {
        gateway.rootsChanged();
    }

    /** The settings for serving over HTTP, as the configuration has them now. */
    public HttpSettings httpSettings() {
        HttpConfig config = gateway.settings().http();
        Converted known = http;
        if (known == null || !known.config().equals(config)) {
            known = new Converted(config, HttpSettings.of(config));
            http = known;
        }
        return known.settings();
    }

    /** Like {@link Codemode#redact}, for a whole page. It leaves a secret that is a common word, as its tags may be. */
    public String redactMarkup(String page) {
        return gateway.secrets().redactDeclarations(page);
    }

    /** How the gateway reaches other machines. */
    public Network network() {
        return gateway.network();
    }

    /** Stored sessions of one kind, each of which ends when it has not been used for that long. */
    public Visits sessions(String kind, Duration idleTime) {
        return new Visits(gateway.sessions(kind, idleTime));
    }

    /** That user's way to the other nodes. */
    public Peers peers(User user) {
        return new Peers(Optional.of(gateway.mailbox(user.identity())));
    }

    /** Says where the console is, for the errors that send a user there. The setting {@code http.url} comes first. */
    public void listeningAt(URI address) {
        gateway.listeningAt(address);
    }

    /** Like {@link Codemode#redact}, and without any user's own secrets either. No user may be shown what that changes. */
    public String redactForLog(String text) {
        return gateway.redactForLog(text);
    }

    /** Where state is kept, and who works on it: {@code {database, nodes}}. Throws if that cannot be reached. */
    public JsonNode cluster() {
        return gateway.cluster();
    }

    /** Why a task in plain language cannot be run for a client that offers no sampling, if so. */
    public Optional<String> whyNoModel() {
        return gateway.settings().model().isPresent() ? Optional.empty() : Optional.of(ScriptAuthor.HOW_TO_SET_UP);
    }

    /** What users should know about the gateway itself, such as that an edit of the configuration was refused. */
    public List<String> notices() {
        return gateway.notices();
    }

    /** Whether any run is under way. */
    public boolean isBusy() {
        return gateway.isBusy();
    }
}
