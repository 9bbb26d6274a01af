package dev.codemode.runtime;

import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.snippets.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * The snippet library, as a person keeps it. Nothing here runs a snippet. What cannot be done throws
 * {@link IllegalArgumentException}, with the reason. A snippet is described as a JSON object.
 * A user has the public snippets and their own, and only an admin can change a public one.
 */
public final class Snippets {
    /** A snippet as a file. */
    public record Export(String fileName, String source) {}

    private final UserAccess access;

    Snippets(UserAccess access) {
        this.access = access;
    }

    /** A request to run the snippet; give it an argument to pass one on. */
    public static RunRequest request(String name) {
        return new RunRequest(RunSpec.ofSnippet(name));
    }

    /** The script that such a request runs. */
    public static String script(String name) {
        return RunSpec.snippetCall(name);
    }

    /** Every snippet and candidate, by name, each with whether agents are offered it and if not, why. */
    public List<JsonNode> list() throws InterruptedException {
        return access.get(scope -> scope.snippets().list());
    }

    /** What is wrong with the files in the configured folders. */
    public List<String> problems() {
        return access.get(scope -> scope.snippets().problems());
    }

    /** A snippet or a candidate, with its source. */
    public JsonNode show(String name) throws InterruptedException {
        return access.get(scope -> scope.snippets().show(name));
    }

    /** Like {@link #show}, but without the status, so that no server is started. */
    public JsonNode describe(String name) {
        return access.get(scope -> scope.snippets().describe(name));
    }

    /** Every snippet, like {@link #describe} but without its source. */
    public List<JsonNode> describeAll() {
        return access.get(scope -> scope.snippets().describeAll());
    }

    public List<JsonNode> search(String query, int limit) {
        return access.get(scope -> scope.snippets().search(query, limit));
    }

    /** What its schema has against this argument, by key. The key is empty for a problem with the whole. */
    public Map<String, String> problemsWith(String name, JsonNode argument) {
        return access.get(scope -> scope.snippetCalls().problems(name, argument));
    }

    /** Oldest first, with sources. A snippet that was removed has its history still. */
    public List<JsonNode> history(String name) {
        return access.get(scope -> scope.snippets().history(name));
    }

    /** The files that {@link #add} can be given: the path itself, or the .js and .ts files under it. */
    public static List<Path> filesIn(Path path) {
        return Files.isDirectory(path)
                ? Folders.scan(new Folders.Folder(path, "")).stream()
                        .map(Folders.Stamp::file)
                        .toList()
                : List.of(path);
    }

    /** A file's text, for {@link #add(String, String, Optional)}. */
    public static String read(Path file) {
        try {
            return Folders.read(file);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }

    /** Saves a file under the name given, or else the one in its header, or else its own. */
    public JsonNode add(Path file, Optional<String> name) throws InterruptedException {
        return add(file.toString(), read(file), name);
    }

    /** Like {@link #add(Path, Optional)}, for a file that is elsewhere. */
    public JsonNode add(String fileName, String text, Optional<String> name) throws InterruptedException {
        return access.get(scope -> scope.snippetChanges().add(fileName, text, name));
    }

    /** Makes a snippet of a candidate, given by its name or its run, or else of a successful run's script as it is. */
    public JsonNode promote(String runOrCandidate, Optional<String> name) throws InterruptedException {
        return access.get(scope -> scope.snippetChanges().promote(runOrCandidate, name));
    }

    /** Throws unless a snippet could be saved under the name. */
    public void checkName(String name) {
        access.run(scope -> scope.snippetChanges().checkName(name));
    }

    /** Makes a snippet of a run that succeeded. The reply that comes back says so, or warns why not. */
    public Reply promote(Reply reply, String name, String description) {
        return new Reply(access.get(scope -> scope.snippetChanges().promote(reply.unwrapped(), name, description)));
    }

    /** Saves an earlier version as the newest: the one given, or else the last that differs from the current one. */
    public JsonNode rollback(String name, Optional<Integer> version) {
        return access.get(scope -> scope.snippetChanges().rollback(name, version));
    }

    /** Gives a snippet of the library another name. It keeps its history and counts, and the old name still works. */
    public JsonNode rename(String name, String newName) {
        return access.get(scope -> scope.snippetChanges().rename(name, newName));
    }

    /**
     * The exact spelling of a snippet's name, or of the former name that is given. Build idempotency keys from this, so
     * that a renaming does not change them.
     */
    public String nameAsCalled(String name) {
        return access.get(scope -> scope.snippets().nameAsCalled(name));
    }

    /** Removes a snippet, or else turns a candidate down. {@link #rollback} brings a snippet back. */
    public void remove(String name) {
        access.run(scope -> scope.snippetChanges().remove(name));
    }

    /** The snippets of these names, or all that are in the library. */
    public List<Export> export(List<String> names) {
        return access.get(scope -> scope.snippets().toExport(names)).stream()
                .map(entry -> new Export(
                        entry.snippet().name() + (entry.facts().isTypeScript() ? ".ts" : ".js"),
                        entry.snippet().source()))
                .toList();
    }
}
