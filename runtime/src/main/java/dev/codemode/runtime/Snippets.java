package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Spelling;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Folders;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.InputSchemas;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Sightings;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.Snippet.Author;
import dev.codemode.snippets.Snippet.State;
import dev.codemode.snippets.SnippetException;
import dev.codemode.typegen.Shapes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The snippet library, as a person keeps it. Nothing here runs a snippet. What cannot be done throws
 * {@link IllegalArgumentException}, with the reason. A snippet is described as a JSON object.
 */
public final class Snippets {
    /** A snippet as a file. */
    public record Export(String fileName, String source) {}

    private final Services services;

    Snippets(Services services) {
        this.services = services;
    }

    /** A request to run the snippet; give it an argument to pass one on. */
    public static RunRequest request(String name) {
        return RunRequest.of("snippets[" + Json.quote(name) + "](args)");
    }

    /** Every snippet and candidate, by name, each with whether agents are offered it and if not, why. */
    public List<JsonNode> list() throws InterruptedException {
        SnippetListing listing = SnippetListing.of(services, ToolDirectory.BRIEF);
        List<JsonNode> all = new ArrayList<>();
        listing.shelf().entries().values().forEach(entry -> all.add(withStatus(entry, listing)));
        library(Library::candidates)
                .forEach(candidate -> all.add(describe(candidate).put("status", "candidate")));
        all.sort(Comparator.comparing(snippet -> Json.text(snippet.path("name"))));
        return all;
    }

    /** What is wrong with the files in the configured folders. */
    public List<String> problems() {
        return services.shelf().contents().problems();
    }

    /** A snippet or a candidate, with its source. */
    public JsonNode show(String name) throws InterruptedException {
        Optional<Snippet> candidate = candidate(name);
        if (services.shelf().contents().find(name).isEmpty() && candidate.isPresent()) {
            return describe(candidate.get())
                    .put("status", "candidate")
                    .put("source", candidate.get().source());
        }
        Shelf.Entry entry = entry(name);
        ObjectNode shown = withStatus(entry, SnippetListing.of(services, ToolDirectory.BRIEF));
        entry.facts()
                .dependencies()
                .forEach(tool -> shown.withArrayProperty("tools").add(tool.path()));
        entry.facts().resultSchema().ifPresent(schema -> shown.set("resultSchema", schema));
        return shown.put("source", entry.snippet().source());
    }

    /** Like {@link #show}, but without the status, so that no server is started. */
    public JsonNode describe(String name) {
        Snippet snippet = entry(name).snippet();
        return describe(snippet).put("source", snippet.source());
    }

    public List<JsonNode> search(String query, int limit) {
        Shelf.Contents shelf = services.shelf().contents();
        return ToolSearch.byWords(shelf.asServer().tools(), query, limit).stream()
                .map(NamedTool::tool)
                .<JsonNode>map(tool -> describe(shelf.find(tool.name()).orElseThrow()))
                .toList();
    }

    /** Oldest first, with sources. A snippet that was removed has its history still. */
    public List<JsonNode> history(String name) {
        return versions(name).stream()
                .<JsonNode>map(version -> describe(version)
                        .put("state", lowerCase(version.state()))
                        .put("source", version.source()))
                .toList();
    }

    /** The files that {@link #add} can be given: the path itself, or the .js and .ts files under it. */
    public static List<Path> filesIn(Path path) {
        return Files.isDirectory(path)
                ? Folders.scan(new Folders.Folder(path, "")).stream()
                        .map(Folders.Stamp::file)
                        .toList()
                : List.of(path);
    }

    /** Saves a file under the name given, or else the one in its header, or else its own. */
    public JsonNode add(Path file, Optional<String> name) throws InterruptedException {
        try {
            String text = Folders.read(file);
            Header header = name.isPresent() ? Header.of(text).withName(name.get()) : Folders.headerOf(file, text);
            if (header.body().isBlank()) {
                throw new SnippetException("it has no code");
            }
            return save(
                    header.name().equals(Header.of(text).name()) ? text : header.source(),
                    Facts.of(services.shelf().parse(text)),
                    "");
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }

    /** Makes a snippet of a candidate, given by its name or its run, or else of a successful run's script as it is. */
    public JsonNode promote(String runOrCandidate, Optional<String> name) throws InterruptedException {
        Optional<Snippet> candidate = candidate(runOrCandidate);
        if (candidate.isEmpty()) {
            return promoteRun(runOrCandidate, name, "");
        }
        Snippet waiting = candidate.get();
        Header header = name.map(waiting.header()::withName).orElse(waiting.header());
        JsonNode saved = save(
                header.source(),
                library(library -> library.facts(waiting.digest())).orElseThrow(),
                waiting.origin());
        if (!Header.keyOf(header.name()).equals(waiting.key())) {
            discard(waiting);
            services.database().change(sql -> {
                new Sightings(sql).rename(waiting.key(), Header.keyOf(header.name()));
            });
        }
        return saved;
    }

    /** Throws unless a snippet could be saved under the name. */
    public void checkName(String name) {
        var _ = Header.of("").withName(name);
        services.shelf().contents().find(name).ifPresent(_ -> ownSnippet(name));
    }

    /** Makes a snippet of a run that succeeded. The reply that comes back says so, or warns why not. */
    public Reply promote(Reply reply, String name, String description) {
        try {
            promoteRun(reply.run(), Optional.of(name), services.secrets().redact(description));
            return reply.with("promoted", name);
        } catch (IllegalArgumentException | InterruptedException e) {
            return reply.withWarning("The script was not saved as a snippet: " + e.getMessage());
        }
    }

    /** Saves an earlier version as the newest: the one given, or else the last that differs from the current one. */
    public JsonNode rollback(String name, Optional<Integer> version) {
        Optional<String> current = library(library -> library.find(name)).map(Snippet::source);
        Snippet target = versions(name).reversed().stream()
                .filter(old -> old.state() == State.SAVED)
                .filter(old -> version.map(wanted -> old.version() == wanted)
                        .orElse(!current.equals(Optional.of(old.source()))))
                .findFirst()
                .orElseThrow(() -> new SnippetException(name + " has no "
                        + version.map(wanted -> "saved version " + wanted).orElse("earlier version")));
        return describe(addVersion(target, State.SAVED));
    }

    /** Removes a snippet, or else turns a candidate down. {@link #rollback} brings a snippet back. */
    public void remove(String name) {
        Optional<Snippet> candidate = candidate(name);
        if (candidate.isPresent()) {
            discard(candidate.get());
        } else {
            addVersion(ownSnippet(name), State.REMOVED);
        }
    }

    /** The snippets of these names, or all that are in the library. */
    public List<Export> export(List<String> names) {
        Stream<Shelf.Entry> entries = names.isEmpty()
                ? services.shelf().contents().entries().values().stream()
                        .filter(entry -> !entry.snippet().isFromFolder())
                : names.stream().map(this::entry);
        return entries.map(entry -> new Export(
                        entry.snippet().name() + (entry.facts().isTypeScript() ? ".ts" : ".js"),
                        entry.snippet().source()))
                .toList();
    }

    private JsonNode promoteRun(String id, Optional<String> name, String description) throws InterruptedException {
        Journal.StoredRun run = services.database()
                .read(sql -> services.journal().run(sql, id))
                .orElseThrow(() -> new SnippetException("there is no run or candidate " + id));
        JsonNode argument = run.argumentJson().isEmpty() ? Json.object() : Json.parse(run.argumentJson());
        Header own = Header.of(run.code()).orDescribedAs(description);
        Header written = name.map(own::withName).orElse(own);
        Syntax syntax = services.shelf().parse(run.code());
        String obstacle = run.state() != RunState.OK
                ? "did not succeed"
                : written.name().isEmpty()
                        ? "has no @name; give it one with --name"
                        : !argument.isObject()
                                ? "had an argument that is not an object"
                                : syntax.freeNames().contains("$results")
                                        ? "depends on $results, which another session will not have"
                                        : "";
        if (!obstacle.isEmpty()) {
            throw new SnippetException(id + " " + obstacle);
        }
        Optional<JsonNode> result = services.database()
                .read(sql -> sql.first(
                        "select session, result_index from runs where id = ? and result_index is not null",
                        row -> Map.entry(row.getString(1), row.getInt(2)),
                        id))
                .flatMap(place -> services.history().read(place.getKey(), place.getValue()))
                .map(json -> Shapes.of(Json.parse(json)));
        Header header = written.input() == null ? written.withInput(InputSchemas.infer(List.of(argument))) : written;
        return save(header.source(), Facts.of(syntax).afterSuccess(result), id);
    }

    private JsonNode save(String source, Facts facts, String originRun) throws InterruptedException {
        if (services.secrets().occursIn(source)) {
            throw new SnippetException("it holds one of the configured secrets");
        }
        String name = Header.of(source).name();
        if (services.shelf().contents().find(name).isPresent()) {
            var _ = ownSnippet(name);
        }
        services.database().change(sql -> {
            Library library = new Library(sql);
            Snippet saved = library.add(source, Author.PERSON, State.SAVED, originRun);
            library.remember(saved.digest(), library.facts(saved.digest()).orElse(facts));
        });
        Shelf.Entry entry = entry(name);
        ObjectNode saved = describe(entry);
        new SnippetHealth(services, services.shelf().contents(), List.of(entry), ToolDirectory.BRIEF)
                .complaint(entry)
                .ifPresent(why -> saved.put("status", "unlisted").put("reason", why));
        return saved;
    }

    /** Puts the version that was in force back on top, or the mark of removal if none was. */
    private void discard(Snippet candidate) {
        library(library -> library.find(candidate.name()))
                .ifPresentOrElse(
                        current -> addVersion(current, State.SAVED), () -> addVersion(candidate, State.REMOVED));
    }

    private Snippet addVersion(Snippet like, State state) {
        return services.database()
                .write(sql -> new Library(sql).add(like.source(), like.author(), state, like.origin()));
    }

    private Optional<Snippet> candidate(String nameOrRun) {
        return library(Library::candidates).stream()
                .filter(candidate ->
                        candidate.origin().equals(nameOrRun) || candidate.key().equals(Header.keyOf(nameOrRun)))
                .findFirst();
    }

    private List<Snippet> versions(String name) {
        List<Snippet> versions = library(library -> library.history(name));
        return versions.isEmpty() ? List.of(ownSnippet(name)) : versions;
    }

    private Snippet ownSnippet(String name) {
        Snippet snippet = entry(name).snippet();
        if (snippet.isFromFolder()) {
            throw new SnippetException(
                    snippet.name() + " is loaded from " + snippet.origin() + "; change that file instead");
        }
        return snippet;
    }

    private Shelf.Entry entry(String name) {
        Shelf.Contents shelf = services.shelf().contents();
        List<String> names = shelf.entries().values().stream()
                .map(entry -> entry.snippet().name())
                .toList();
        return shelf.find(name)
                .orElseThrow(() -> new SnippetException("there is no snippet named " + name
                        + Spelling.nearest(name, names)
                                .map(near -> "; did you mean " + near + "?")
                                .orElse("")));
    }

    private <T> T library(Function<Library, T> question) {
        return services.database().read(sql -> question.apply(new Library(sql)));
    }

    private static ObjectNode withStatus(Shelf.Entry entry, SnippetListing listing) {
        String reason = listing.reasons().get(entry.snippet().key());
        return reason == null
                ? describe(entry).put("status", "listed")
                : describe(entry).put("status", "unlisted").put("reason", reason);
    }

    private static ObjectNode describe(Shelf.Entry entry) {
        return describe(entry.snippet())
                .put("runs", entry.counts().runs())
                .put("failures", entry.counts().failures());
    }

    private static ObjectNode describe(Snippet snippet) {
        ObjectNode json = Json.object()
                .put("name", snippet.name())
                .put("description", snippet.header().description())
                .put("author", lowerCase(snippet.author()))
                .put("savedAt", snippet.savedAt().toString())
                .set("inputSchema", snippet.header().inputSchema());
        snippet.header().tags().forEach(json.putArray("tags")::add);
        if (!snippet.origin().isEmpty()) {
            json.put(snippet.isFromFolder() ? "file" : "run", snippet.origin());
        }
        return snippet.isFromFolder() ? json : json.put("version", snippet.version());
    }

    private static String lowerCase(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
