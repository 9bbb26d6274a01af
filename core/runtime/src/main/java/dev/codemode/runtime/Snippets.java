package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.snippets.Folders;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.Snippet.State;
import dev.codemode.snippets.SnippetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The snippet library, as a person keeps it. Nothing here runs a snippet. What cannot be done throws
 * {@link IllegalArgumentException}, with the reason. A snippet is described as a JSON object.
 * A user has the public snippets and their own, and only an admin can change a public one.
 */
public final class Snippets {
    /** A snippet as a file. */
    public record Export(String fileName, String source) {}

    private final Services services;
    private final SnippetSaver saver;

    Snippets(Services services) {
        this.services = services;
        this.saver = new SnippetSaver(services);
    }

    /** A request to run the snippet; give it an argument to pass one on. */
    public static RunRequest request(String name) {
        return RunRequest.of(script(name));
    }

    /** The script that such a request runs. */
    public static String script(String name) {
        return "snippets[" + Json.quote(name) + "](args)";
    }

    /** Every snippet and candidate, by name, each with whether agents are offered it and if not, why. */
    public List<JsonNode> list() throws InterruptedException {
        SnippetListing listing = SnippetListing.of(services, ToolDirectory.BRIEF);
        List<JsonNode> all = new ArrayList<>();
        listing.snippetIndex().entries().values().forEach(entry -> all.add(SnippetJson.withStatus(entry, listing)));
        candidates().forEach(candidate -> all.add(SnippetJson.of(candidate).put("status", "candidate")));
        all.sort(Comparator.comparing(snippet -> Json.text(snippet.path("name"))));
        return all;
    }

    /** What is wrong with the files in the configured folders. */
    public List<String> problems() {
        return services.snippetIndex().contents().problems();
    }

    /** A snippet or a candidate, with its source. */
    public JsonNode show(String name) throws InterruptedException {
        Optional<Snippet> candidate = candidate(name);
        if (services.snippetIndex().contents().find(name).isEmpty() && candidate.isPresent()) {
            return SnippetJson.of(candidate.get())
                    .put("status", "candidate")
                    .put("source", candidate.get().source());
        }
        SnippetIndex.Entry entry = entry(name);
        ObjectNode shown = SnippetJson.withStatus(entry, SnippetListing.of(services, ToolDirectory.BRIEF));
        entry.facts()
                .dependencies()
                .forEach(tool -> shown.withArrayProperty("tools").add(tool.path()));
        entry.facts().resultSchema().ifPresent(schema -> shown.set("resultSchema", schema));
        return shown.put("source", entry.snippet().source());
    }

    /** Like {@link #show}, but without the status, so that no server is started. */
    public JsonNode describe(String name) {
        Snippet snippet = entry(name).snippet();
        return SnippetJson.of(snippet).put("source", snippet.source());
    }

    /** Every snippet, like {@link #describe} but without its source. */
    public List<JsonNode> describeAll() {
        return services.snippetIndex().contents().entries().values().stream()
                .<JsonNode>map(SnippetJson::of)
                .toList();
    }

    public List<JsonNode> search(String query, int limit) {
        SnippetIndex.Contents snippetIndex = services.snippetIndex().contents();
        return ToolSearch.byWords(snippetIndex.asServer().tools(), query, limit).stream()
                .map(NamedTool::tool)
                .<JsonNode>map(
                        tool -> SnippetJson.of(snippetIndex.find(tool.name()).orElseThrow()))
                .toList();
    }

    /** Oldest first, with sources. A snippet that was removed has its history still. */
    public List<JsonNode> history(String name) {
        return versions(name).stream().<JsonNode>map(SnippetJson::withSource).toList();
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
        try {
            return saver.add(Path.of(fileName), Folders.accept(text), name);
        } catch (SnippetException e) {
            throw new IllegalArgumentException(fileName + ": " + e.getMessage(), e);
        }
    }

    /** Makes a snippet of a candidate, given by its name or its run, or else of a successful run's script as it is. */
    public JsonNode promote(String runOrCandidate, Optional<String> name) throws InterruptedException {
        Optional<Snippet> candidate = candidate(runOrCandidate);
        return candidate.isPresent() ? saver.accept(candidate.get(), name) : saver.promote(runOrCandidate, name, "");
    }

    /** Throws unless a snippet could be saved under the name. */
    public void checkName(String name) {
        saver.checkName(Header.of("").withName(name).name());
    }

    /** Makes a snippet of a run that succeeded. The reply that comes back says so, or warns why not. */
    public Reply promote(Reply reply, String name, String description) {
        try {
            saver.promote(reply.run(), Optional.of(name), services.secrets().redact(description));
        } catch (IllegalArgumentException e) {
            return reply.withWarning("The script was not saved as a snippet: " + e.getMessage());
        } catch (InterruptedException _) {
            // Only the wait for the snippet's servers throws this, and that comes after the saving.
            Thread.currentThread().interrupt();
        }
        return reply.with("promoted", name);
    }

    /** Saves an earlier version as the newest: the one given, or else the last that differs from the current one. */
    public JsonNode rollback(String name, Optional<Integer> version) {
        List<Snippet> versions = versions(name);
        saver.requireChangeable(versions.getLast());
        Optional<String> current = library(versions.getLast().owner(), library -> library.find(name))
                .map(Snippet::source);
        Snippet target = versions.reversed().stream()
                .filter(old -> old.state() == State.SAVED)
                .filter(old -> version.map(wanted -> old.version() == wanted)
                        .orElse(!current.equals(Optional.of(old.source()))))
                .findFirst()
                .orElseThrow(() -> new SnippetException(name + " has no "
                        + version.map(wanted -> "saved version " + wanted).orElse("earlier version")));
        return SnippetJson.of(services.database()
                .<Snippet>write(sql -> new Library(sql, target.owner())
                        .add(target.source(), target.author(), State.SAVED, target.origin())));
    }

    /** Removes a snippet, or else turns a candidate down. {@link #rollback} brings a snippet back. */
    public void remove(String name) {
        Snippet snippet = candidate(name).orElseGet(() -> entry(name).snippet());
        saver.requireChangeable(snippet);
        services.database().change(sql -> new Library(sql, snippet.owner()).withdraw(snippet));
    }

    /** The snippets of these names, or all that are in the library. */
    public List<Export> export(List<String> names) {
        Stream<SnippetIndex.Entry> entries = names.isEmpty()
                ? services.snippetIndex().contents().entries().values().stream()
                        .filter(entry -> !entry.snippet().isFromFolder())
                : names.stream().map(this::entry);
        return entries.map(entry -> new Export(
                        entry.snippet().name() + (entry.facts().isTypeScript() ? ".ts" : ".js"),
                        entry.snippet().source()))
                .toList();
    }

    /** The user's own, and for an admin those that came from the server itself. */
    private List<Snippet> candidates() {
        User user = services.user();
        return Stream.of(user.name(), user.isAdmin() ? Library.PUBLIC : user.name())
                .distinct()
                .flatMap(owner -> library(owner, Library::candidates).stream())
                .toList();
    }

    private Optional<Snippet> candidate(String nameOrRun) {
        return candidates().stream()
                .filter(candidate ->
                        candidate.origin().equals(nameOrRun) || candidate.key().equals(Header.keyOf(nameOrRun)))
                .findFirst();
    }

    /** Those of the snippet that the name stands for now, or else of one that it did. */
    private List<Snippet> versions(String name) {
        Stream<String> owners = services.snippetIndex()
                .contents()
                .find(name)
                .map(entry -> Stream.of(entry.snippet().owner()))
                .orElseGet(() -> Stream.of(services.user().name(), Library.PUBLIC));
        return owners.map(owner -> library(owner, library -> library.history(name)).stream()
                        .filter(version -> version.state() != State.CANDIDATE
                                || services.user().maySee(owner))
                        .toList())
                .filter(versions -> !versions.isEmpty())
                .findFirst()
                .orElseGet(() -> List.of(entry(name).snippet()));
    }

    private SnippetIndex.Entry entry(String name) {
        SnippetIndex.Contents snippetIndex = services.snippetIndex().contents();
        return snippetIndex
                .find(name)
                .orElseThrow(() -> NotFoundException.of(
                        "snippet",
                        name,
                        snippetIndex.entries().values().stream()
                                .map(entry -> entry.snippet().name())
                                .toList()));
    }

    private <T> T library(String owner, Function<Library, T> question) {
        return services.database().read(sql -> question.apply(new Library(sql, owner)));
    }
}
