package dev.codemode.runtime.internal.snippets;

import static dev.codemode.runtime.internal.snippets.Requirements.require;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.Promotion;
import dev.codemode.runtime.internal.tools.SnippetContents;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Folders;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.Snippet.Author;
import dev.codemode.snippets.Snippet.State;
import dev.codemode.snippets.SnippetException;
import dev.codemode.snippets.internal.RepetitionLog;
import dev.codemode.store.Database;
import java.nio.file.Path;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Saves what a person gives. That of an admin is public, and that of any other user their own. */
public record SnippetSaver(
        Database database,
        SnippetIndex snippetIndex,
        SnippetLister lister,
        Secrets secrets,
        Promotion promotion,
        Identity user) {

    /** The text is saved under the name given, or else the one in its header, or else that of its file. */
    JsonNode add(Path file, String text, Optional<String> name) throws InterruptedException {
        Header header = name.isPresent() ? Header.of(text).withName(name.get()) : Folders.headerOf(file, text);
        if (header.body().isBlank()) {
            throw new SnippetException("it has no code");
        }
        return save(
                header.name().equals(Header.of(text).name()) ? text : header.source(),
                Facts.of(snippetIndex.parse(text)),
                "");
    }

    JsonNode accept(Snippet candidate, Optional<String> name) throws InterruptedException {
        Header header = name.map(candidate.header()::withName).orElse(candidate.header());
        Facts facts = database.read(sql -> new Library(sql, candidate.owner()).facts(candidate.digest()))
                .orElseThrow();
        JsonNode saved = save(header.source(), facts, candidate.origin());
        String key = Header.keyOf(Json.text(saved.path("name")));
        if (!key.equals(candidate.key()) || !candidate.owner().equals(owner())) {
            database.change(sql -> {
                new Library(sql, candidate.owner()).withdraw(candidate);
                new RepetitionLog(sql, candidate.owner()).rename(candidate.key(), key);
            });
        }
        return saved;
    }

    JsonNode save(String source, Facts facts, String originRun) throws InterruptedException {
        if (!user.isPerson() && promotion != Promotion.AUTO) {
            user.requireAdmin("save snippets with a token that an agent can use, unless promotion is auto");
        }
        require(!secrets.occursIn(source), "it holds one of the configured secrets");
        String name = Header.of(source).name();
        checkName(name);
        database.change(sql -> {
            Library library = new Library(sql, owner());
            Snippet saved = library.add(source, Author.PERSON, State.SAVED, originRun);
            library.remember(saved.digest(), library.facts(saved.digest()).orElse(facts));
        });
        SnippetContents snippets = snippetIndex.contents();
        SnippetEntry entry = snippets.find(name).orElseThrow();
        ObjectNode saved = SnippetJson.of(entry);
        lister.complaint(snippets, entry)
                .ifPresent(why -> saved.put("status", "unlisted").put("reason", why));
        return saved;
    }

    /** Throws unless the user could save a snippet under the name. */
    void checkName(String name) {
        snippetIndex.contents().find(name).ifPresent(entry -> requireChangeable(entry.snippet()));
    }

    void requireChangeable(Snippet snippet) {
        require(
                !snippet.isFromFolder(),
                snippet.name() + " is loaded from " + snippet.origin() + "; change that file instead");
        if (snippet.isPublic()) {
            user.requireAdmin("change the public snippet " + snippet.name());
        }
    }

    private String owner() {
        return user.isAdmin() ? Library.PUBLIC : user.name();
    }
}
