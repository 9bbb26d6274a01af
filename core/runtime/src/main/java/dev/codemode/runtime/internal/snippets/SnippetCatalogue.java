package dev.codemode.runtime.internal.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.search.ToolSearch;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.tools.SnippetContents;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.store.Database;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The snippets and candidates that one user has, described as JSON for a person. */
public record SnippetCatalogue(SnippetIndex snippetIndex, SnippetLister lister, Database database, Identity user) {
    /** Every snippet and candidate, by name, each with whether agents are offered it and if not, why. */
    public List<JsonNode> list() throws InterruptedException {
        SnippetListing listing = lister.list();
        List<JsonNode> all = new ArrayList<>();
        listing.snippets().entries().values().forEach(entry -> all.add(SnippetJson.withStatus(entry, listing)));
        candidates().forEach(candidate -> all.add(SnippetJson.of(candidate).put("status", "candidate")));
        all.sort(Comparator.comparing(snippet -> Json.text(snippet.path("name"))));
        return all;
    }

    /** What is wrong with the files in the configured folders. */
    public List<String> problems() {
        return snippetIndex.contents().problems();
    }

    /** A snippet or a candidate, with its source. */
    public JsonNode show(String name) throws InterruptedException {
        Optional<Snippet> candidate = candidate(name);
        if (snippetIndex.contents().find(name).isEmpty() && candidate.isPresent()) {
            return SnippetJson.of(candidate.get())
                    .put("status", "candidate")
                    .put("source", candidate.get().source());
        }
        SnippetEntry entry = entry(name);
        ObjectNode shown = SnippetJson.withStatus(entry, lister.list());
        entry.facts()
                .dependencies()
                .forEach(tool -> shown.withArrayProperty("tools").add(tool.path()));
        entry.formerNames()
                .forEach(former -> shown.withArrayProperty("formerNames").add(former));
        entry.facts().resultSchema().ifPresent(schema -> shown.set("resultSchema", schema));
        return shown.put("source", entry.snippet().source());
    }

    /** Like {@link #show}, but without the status, so that no server is started. */
    public JsonNode describe(String name) {
        Snippet snippet = entry(name).snippet();
        return SnippetJson.of(snippet).put("source", snippet.source());
    }

    public String nameAsCalled(String name) {
        return entry(name).nameAsCalled(name);
    }

    /** Every snippet, like {@link #describe} but without its source. */
    public List<JsonNode> describeAll() {
        return snippetIndex.contents().entries().values().stream()
                .<JsonNode>map(SnippetJson::of)
                .toList();
    }

    /** Those that have its words, and then those whose name has it as a part. */
    public List<JsonNode> search(String query, int limit) {
        SnippetContents snippets = snippetIndex.contents();
        String part = query.strip().toLowerCase(Locale.ROOT);
        return Stream.concat(
                        ToolSearch.byWords(snippets.asServer().tools(), query, limit).stream()
                                .map(tool -> snippets.find(tool.tool().name()).orElseThrow()),
                        snippets.entries().values().stream()
                                .filter(entry -> !part.isEmpty()
                                        && entry.snippet()
                                                .name()
                                                .toLowerCase(Locale.ROOT)
                                                .contains(part)))
                .distinct()
                .limit(limit)
                .<JsonNode>map(SnippetJson::of)
                .toList();
    }

    /** Oldest first, with sources. A snippet that was removed has its history still. */
    public List<JsonNode> history(String name) {
        return versions(name).stream().<JsonNode>map(SnippetJson::withSource).toList();
    }

    /** The snippets of these names, or all that are in the library. */
    public List<SnippetEntry> toExport(List<String> names) {
        return names.isEmpty()
                ? snippetIndex.contents().entries().values().stream()
                        .filter(entry -> !entry.snippet().isFromFolder())
                        .toList()
                : names.stream().map(this::entry).toList();
    }

    Optional<Snippet> candidate(String nameOrRun) {
        return candidates().stream()
                .filter(candidate -> candidate.origin().equals(nameOrRun)
                        || candidate.key().equals(library(candidate.owner(), library -> library.keyOf(nameOrRun))))
                .findFirst();
    }

    /** Those of the snippet that the name stands for now, or else of one that it did. */
    List<Snippet> versions(String name) {
        Optional<Snippet> found = snippetIndex.contents().find(name).map(SnippetEntry::snippet);
        String current = found.map(Snippet::name).orElse(name);
        Stream<String> owners = found.map(snippet -> Stream.of(snippet.owner()))
                .orElseGet(() -> Stream.of(user.name(), Library.PUBLIC));
        return owners.map(owner -> library(owner, library -> library.history(current)).stream()
                        .filter(version -> version.state() != Snippet.State.CANDIDATE || user.maySee(owner))
                        .toList())
                .filter(versions -> !versions.isEmpty())
                .findFirst()
                .orElseGet(() -> List.of(entry(name).snippet()));
    }

    SnippetEntry entry(String name) {
        return snippetIndex.find(name).orElseGet(() -> snippetIndex.contents().require(name));
    }

    /** The user's own, and for an admin those that came from the server itself. */
    private List<Snippet> candidates() {

        return Stream.of(user.name(), user.isAdmin() ? Library.PUBLIC : user.name())
                .distinct()
                .flatMap(owner -> library(owner, Library::candidates).stream())
                .toList();
    }

    private <T> T library(String owner, Function<Library, T> question) {
        return database.read(sql -> question.apply(new Library(sql, owner)));
    }
}
