package dev.codemode.runtime;

import java.net.URI;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/**
 * The configured servers, for a person. Those that take a name throw {@link IllegalArgumentException} for a wrong one.
 */
public final class Servers {

    private final UserAccess access;

    Servers(UserAccess access) {
        this.access = access;
    }

    /** An array of {@code {name, type, target, tags, disabled}}. Starts nothing. */
    public JsonNode list() {
        return access.get(scope -> scope.servers().list());
    }

    /**
     * How the servers in use have fared in this process: an array of {@code {name, status, tools?, error?, calls?,
     * unanswered?, meanMs?}}. Only those whose tools are not known are started, and none is waited for.
     */
    public JsonNode health() throws InterruptedException {
        return access.get(scope -> scope.servers().health());
    }

    /** Connects to these servers, or to all, and returns an array of {@code {name, status, tools?, ms?, error?}}. */
    public JsonNode test(List<String> names) throws InterruptedException {
        return access.get(scope -> scope.servers().test(names));
    }

    /**
     * Logs in with OAuth. The consumer is given the page that a person has to visit. Throws {@link dev.codemode.catalog.SourceException}.
     */
    public void logIn(String name, Consumer<URI> browser) throws InterruptedException {
        access.run(scope -> scope.servers().logIn(name, browser));
    }

    public void logOut(String name) throws InterruptedException {
        access.run(scope -> scope.servers().logOut(name));
    }
}
