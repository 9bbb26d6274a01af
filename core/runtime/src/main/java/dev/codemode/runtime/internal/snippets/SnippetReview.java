package dev.codemode.runtime.internal.snippets;

import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.AuditEntry;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.SnippetException;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** What is not public yet: users' private snippets, and candidates. The caller has made sure that an admin asks. */
public record SnippetReview(
        Database database, SnippetIndex snippetIndex, Secrets secrets, Identity admin, InstantSource clock) {

    /** Each with its {@code source}, its {@code state}, and its {@code owner} unless it came from the server itself. */
    public List<JsonNode> list() {
        return database.read(SnippetReview::unpublished).stream()
                .<JsonNode>map(snippet -> secrets.redact(SnippetJson.withSource(snippet)))
                .toList();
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
                .find(database.read(sql -> find(sql, name, owner)).name())
                .map(SnippetEntry::snippet)
                .filter(Snippet::isFromFolder);
        if (taken.isPresent()) {
            throw new SnippetException(taken.get().origin() + " has that name");
        }
        return SnippetJson.of(database.<Snippet>write(sql -> {
            Snippet snippet = find(sql, name, owner);
            if (version.isPresent() && version.get() != snippet.version()) {
                throw new SnippetException(
                        "%s is at version %d by now; read that first".formatted(name, snippet.version()));
            }
            audit(sql, snippet, "PUBLISHED");
            if (!snippet.isPublic()) {
                new Library(sql, snippet.owner())
                        .add(snippet.source(), snippet.author(), Snippet.State.REMOVED, snippet.origin());
            }
            return new Library(sql).add(snippet.source(), snippet.author(), Snippet.State.SAVED, "");
        }));
    }

    /** Turns a candidate down, or removes a private snippet, whose owner can bring it back. */
    public void decline(String name, Optional<String> owner) {
        database.change(sql -> {
            Snippet snippet = find(sql, name, owner);
            audit(sql, snippet, "DECLINED");
            new Library(sql, snippet.owner()).withdraw(snippet);
        });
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

    private static Snippet find(Sql sql, String name, Optional<String> owner) {
        List<Snippet> found = unpublished(sql).stream()
                .filter(snippet -> snippet.key().equals(new Library(sql, snippet.owner()).keyOf(name))
                        && owner.map(snippet.owner()::equals).orElse(true))
                .toList();
        List<String> owners = found.stream().map(Snippet::owner).distinct().toList();
        if (owners.size() > 1) {
            throw new SnippetException("several users have a snippet named %s; name one of %s".formatted(name, owners));
        }
        return found.stream()
                .findFirst()
                .orElseThrow(() -> RequestException.notFound("there is no private snippet or candidate named " + name));
    }
}
