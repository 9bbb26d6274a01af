package dev.codemode.runtime.internal.snippets;

import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.AuditEntry;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.SnippetException;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What is not public yet: users' private snippets, and candidates. The caller has made sure that an admin asks. */
public record SnippetReview(
        Database database, SnippetIndex snippetIndex, Secrets secrets, Identity admin, InstantSource clock) {

    /** See {@code Review#list}. */
    public List<JsonNode> list() {
        return database.read(sql -> {
            List<Snippet> all = unpublished(sql);
            return all.stream()
                    .map(snippet -> secrets.redact(describe(sql, snippet, all)))
                    .toList();
        });
    }

    /**
     * Makes it public, in place of the private one.
     *
     * @param owner needed only if several have one of that name
     * @param version the one that the admin has read; if there is a newer one, nothing is published
     */
    public JsonNode publish(String name, Optional<String> owner, Optional<Integer> version) {
        Optional<Snippet> taken = snippetIndex
                .contents()
                .find(database.read(sql -> find(sql, name, owner, version)).name())
                .map(SnippetEntry::snippet)
                .filter(Snippet::isFromFolder);
        if (taken.isPresent()) {
            throw new SnippetException(taken.get().origin() + " has that name");
        }
        return SnippetJson.of(database.<Snippet>write(sql -> {
            Snippet snippet = find(sql, name, owner, version);
            audit(sql, snippet, "PUBLISHED");
            if (!snippet.isPublic()) {
                keepingCandidate(
                        sql,
                        snippet,
                        library -> library.add(
                                snippet.source(), snippet.author(), Snippet.State.REMOVED, snippet.origin()));
            }
            return new Library(sql).add(snippet.source(), snippet.author(), Snippet.State.SAVED, "");
        }));
    }

    /** Turns a candidate down, or removes a private snippet, whose owner can bring it back. */
    public void decline(String name, Optional<String> owner, Optional<Integer> version) {
        database.change(sql -> {
            Snippet snippet = find(sql, name, owner, version);
            audit(sql, snippet, "DECLINED");
            keepingCandidate(sql, snippet, library -> library.withdraw(snippet));
        });
    }

    /** Takes {@link #decline} back: that version is the owner's snippet, or a candidate, again. */
    public JsonNode restore(String name, String owner, int version) {
        return SnippetJson.of(database.<Snippet>write(sql -> {
            Library library = new Library(sql, owner);
            Snippet old = library.history(name).stream()
                    .filter(known -> known.version() == version)
                    .filter(known -> known.state() == Snippet.State.CANDIDATE
                            || (known.state() == Snippet.State.SAVED && !known.isPublic()))
                    .findFirst()
                    .orElseThrow(() -> RequestException.notFound(
                            "version %d of %s was no private snippet or candidate".formatted(version, name)));
            Requirements.require(
                    old.state() == Snippet.State.CANDIDATE || library.find(name).isEmpty(),
                    name + " has been saved again since");
            audit(sql, old, "RESTORED");
            keepingCandidate(sql, old, _ -> library.add(old.source(), old.author(), old.state(), old.origin()));
            return library.history(name).reversed().stream()
                    .filter(known -> known.state() == old.state())
                    .findFirst()
                    .orElseThrow();
        }));
    }

    /** A candidate counts only while it is the latest version, so a change to the saved one would lose it. */
    private static void keepingCandidate(Sql sql, Snippet changed, Consumer<Library> change) {
        Library library = new Library(sql, changed.owner());
        Snippet latest = library.history(changed.name()).getLast();
        change.accept(library);
        if (latest.state() == Snippet.State.CANDIDATE && changed.state() != Snippet.State.CANDIDATE) {
            library.add(latest.source(), latest.author(), Snippet.State.CANDIDATE, latest.origin());
        }
    }

    private static JsonNode describe(Sql sql, Snippet snippet, List<Snippet> unpublished) {
        ObjectNode json = SnippetJson.withSource(snippet);
        Library everybodys = new Library(sql);
        everybodys.find(snippet.name()).ifPresent(rival -> json.set("replaces", SnippetJson.withSource(rival)));
        List<String> callees = new Library(sql, snippet.owner())
                .facts(snippet.digest())
                .map(Facts::callees)
                .orElse(List.of());
        Set<String> called = callees.stream()
                .filter(callee -> callee.startsWith("snippets."))
                .map(callee -> new Library(sql, snippet.owner()).keyOf(callee.split("\\.", -1)[1]))
                .collect(Collectors.toSet());
        unpublished.stream()
                .filter(other ->
                        other.state() == Snippet.State.SAVED && other.owner().equals(snippet.owner()))
                .filter(other -> called.contains(other.key()) && !other.key().equals(snippet.key()))
                .forEach(other -> json.withArrayProperty("callsPrivate").add(other.name()));
        return json;
    }

    private void audit(Sql sql, Snippet snippet, String outcome) {
        AuditEntry.of(clock.millis(), admin.name(), AuditEntry.Event.SNIPPET, snippet.name(), outcome)
                .addTo(sql);
    }

    /** A candidate comes before the version that it would replace. */
    private static List<Snippet> unpublished(Sql sql) {
        return Library.owners(sql).stream()
                .map(owner -> new Library(sql, owner))
                .flatMap(library -> Stream.concat(
                        library.candidates().stream(),
                        library.current().stream().filter(snippet -> !snippet.isPublic())))
                .toList();
    }

    private static Snippet find(Sql sql, String name, Optional<String> owner, Optional<Integer> version) {
        List<Snippet> found = unpublished(sql).stream()
                .filter(snippet -> snippet.key().equals(new Library(sql, snippet.owner()).keyOf(name))
                        && owner.map(snippet.owner()::equals).orElse(true))
                .toList();
        List<String> owners = found.stream().map(Snippet::owner).distinct().toList();
        if (owners.size() > 1) {
            throw new SnippetException("several users have a snippet named %s; name one of %s".formatted(name, owners));
        }
        if (found.isEmpty()) {
            throw RequestException.notFound("there is no private snippet or candidate named " + name);
        }
        return found.stream()
                .filter(snippet ->
                        version.map(wanted -> wanted == snippet.version()).orElse(true))
                .findFirst()
                .orElseThrow(() -> new SnippetException("%s is at version %d by now; read that first"
                        .formatted(name, found.getFirst().version())));
    }
}
