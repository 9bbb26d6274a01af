package dev.codemode.runtime;

import static java.lang.System.Logger.Level.WARNING;

import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/**
 * The configured servers, for a person. Those that take a name throw {@link IllegalArgumentException} for a wrong one.
 */
public final class Servers {

    /**
     * Guesses about one server's tools that carry no annotation or mark, by their upstream names.
     *
     * @param readOnly those that plainly only read
     * @param others those that seem to write, or of which it is not clear
     * @param problem why the server could not be asked, in which case both lists are empty
     */
    public record SuggestedMarks(String server, List<String> readOnly, List<String> others, Optional<String> problem) {
        public SuggestedMarks {
            readOnly = List.copyOf(readOnly);
            others = List.copyOf(others);
        }
    }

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
     * unanswered?, meanMs?, testedAt?, testMs?, restarts?, lastError?, lastErrorAt?}}. Only those whose tools are not known are started, and none is waited for.
     */
    public JsonNode health() throws InterruptedException {
        return access.get(scope -> scope.servers().health());
    }

    /**
     * Connects to these servers, or to all, and returns an array of {@code {name, status, tools?, ms?, error?,
     * warnings?, credentials?, missedByDestructive?}}. The warnings say what was skipped of an API's document, and the
     * credentials which ones it lacks. The last counts the {@code @risky} tools that a policy with {@code @destructive}
     * lets by.
     */
    public JsonNode test(List<String> names) throws InterruptedException {
        return access.get(scope -> scope.servers().test(names));
    }

    /**
     * A sentence for each pattern in the policy that matches no tool. It starts nothing, and leaves out a pattern that
     * could match a tool of a server whose tools are not known; after {@link #test}, those of all working servers are.
     */
    public List<String> unmatchedRules() {
        return access.get(scope -> scope.servers().unmatchedRules());
    }

    /**
     * Connects to these servers, or to all, and guesses from names, descriptions and schemas which unmarked tools only
     * read. It calls no tool, and changes nothing: {@link Configuration#markReadOnly} does that.
     */
    public List<SuggestedMarks> suggestMarks(List<String> names) throws InterruptedException {
        return access.get(scope -> scope.servers().suggestMarks(names)).stream()
                .map(marks -> new SuggestedMarks(marks.server(), marks.readOnly(), marks.others(), marks.problem()))
                .toList();
    }

    /**
     * Logs in with OAuth. The consumer is given the page that a person has to visit. Throws {@link dev.codemode.catalog.SourceException}.
     */
    public void logIn(String name, Consumer<URI> browser) throws InterruptedException {
        logIn(
                name,
                browser,
                warning -> System.getLogger(Servers.class.getName()).log(WARNING, "{0}: {1}", name, warning));
    }

    /** Like {@link #logIn(String, Consumer)}. The second consumer is told what the person should know beforehand. */
    public void logIn(String name, Consumer<URI> browser, Consumer<String> warnings) throws InterruptedException {
        access.run(scope -> scope.accounts().logIn(name, browser, warnings));
    }

    public void logOut(String name) throws InterruptedException {
        access.run(scope -> scope.accounts().logOut(name));
    }

    /** The servers that this user logs in to with OAuth: an array of {@code {server, connected, problem?}}. Starts nothing. */
    public JsonNode accounts() {
        return access.get(scope -> scope.accounts().list());
    }

    /**
     * Begins a login from a web page, and returns the page that the person has to visit. The authorization server sends
     * them back to the redirect address. Throws {@link dev.codemode.catalog.SourceException}.
     */
    public URI beginLogin(String name, URI redirect, Consumer<String> warnings) throws InterruptedException {
        return access.get(scope -> scope.accounts().beginLogin(name, redirect, warnings));
    }

    /** Ends this user's login with that {@code state}, on any node, given the address at which they came back. Returns its server. */
    public String finishLogin(String state, URI redirect) throws InterruptedException {
        return access.get(scope -> scope.accounts().finishLogin(state, redirect));
    }
}
