package dev.codemode.runtime;

import dev.codemode.catalog.Json;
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
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Saves what a person gives. That of an admin is public, and that of any other user their own. */
record SnippetSaver(Services services) {

    /** The text is saved under the name given, or else the one in its header, or else that of its file. */
    JsonNode add(Path file, String text, Optional<String> name) throws InterruptedException {
        Header header = name.isPresent() ? Header.of(text).withName(name.get()) : Folders.headerOf(file, text);
        if (header.body().isBlank()) {
            throw new SnippetException("it has no code");
        }
        return save(
                header.name().equals(Header.of(text).name()) ? text : header.source(),
                Facts.of(services.snippetIndex().parse(text)),
                "");
    }

    JsonNode accept(Snippet candidate, Optional<String> name) throws InterruptedException {
        Header header = name.map(candidate.header()::withName).orElse(candidate.header());
        Facts facts = services.database()
                .read(sql -> new Library(sql).facts(candidate.digest()))
                .orElseThrow();
        JsonNode saved = save(header.source(), facts, candidate.origin());
        if (!Header.keyOf(header.name()).equals(candidate.key())
                || !candidate.owner().equals(owner())) {
            services.database().change(sql -> {
                new Library(sql, candidate.owner()).withdraw(candidate);
                new Sightings(sql, candidate.owner()).rename(candidate.key(), Header.keyOf(header.name()));
            });
        }
        return saved;
    }

    JsonNode promote(String id, Optional<String> name, String description) throws InterruptedException {
        Journal journal = services.journal();
        Journal.RunChain chain = services.database()
                .read(sql -> journal.chainOf(sql, id))
                .filter(found -> services.user().maySee(found.owner()))
                .orElseThrow(() -> new NotFoundException("there is no run or candidate " + id));
        Journal.StoredRun run =
                services.database().read(sql -> journal.run(sql, id)).orElseThrow();
        JsonNode argument = run.argumentJson().isEmpty() ? Json.object() : Json.parse(run.argumentJson());
        Header own = Header.of(run.code()).orDescribedAs(description);
        Header written = name.map(own::withName).orElse(own);
        Syntax syntax = services.snippetIndex().parse(run.code());
        require(run.state() == RunState.OK, id + " did not succeed");
        require(!written.name().isEmpty(), id + " has no @name; give it one with --name");
        require(argument.isObject(), id + " had an argument that is not an object");
        require(
                !syntax.freeNames().contains("$results"),
                id + " depends on $results, which another session will not have");
        Optional<JsonNode> result = services.database()
                .read(sql -> sql.first(
                        "select session, result_index from runs where id = ? and result_index is not null",
                        row -> Map.entry(row.getString(1), row.getInt(2)),
                        id))
                .filter(_ -> chain.owner().equals(services.user().name()))
                .flatMap(place -> services.history().read(services.user().qualify(place.getKey()), place.getValue()))
                .map(json -> Shapes.of(Json.parse(json)));
        Header header = written.input() == null ? written.withInput(InputSchemas.infer(List.of(argument))) : written;
        return save(header.source(), Facts.of(syntax).afterSuccess(result), id);
    }

    /** Throws unless the user could save a snippet under the name. */
    void checkName(String name) {
        services.snippetIndex().contents().find(name).ifPresent(entry -> requireChangeable(entry.snippet()));
    }

    void requireChangeable(Snippet snippet) {
        require(
                !snippet.isFromFolder(),
                snippet.name() + " is loaded from " + snippet.origin() + "; change that file instead");
        if (snippet.isPublic()) {
            services.user().requireAdmin("change the public snippet " + snippet.name());
        }
    }

    private String owner() {
        return services.user().isAdmin() ? Library.PUBLIC : services.user().name();
    }

    private JsonNode save(String source, Facts facts, String originRun) throws InterruptedException {
        if (!services.user().isPerson()
                && services.settings().snippets().promotion() != SnippetOptions.Promotion.AUTO) {
            services.user().requireAdmin("save snippets with a token that an agent can use, unless promotion is auto");
        }
        require(!services.secrets().occursIn(source), "it holds one of the configured secrets");
        String name = Header.of(source).name();
        checkName(name);
        services.database().change(sql -> {
            Library library = new Library(sql, owner());
            Snippet saved = library.add(source, Author.PERSON, State.SAVED, originRun);
            library.remember(saved.digest(), library.facts(saved.digest()).orElse(facts));
        });
        SnippetIndex.Contents snippetIndex = services.snippetIndex().contents();
        SnippetIndex.Entry entry = snippetIndex.find(name).orElseThrow();
        ObjectNode saved = SnippetJson.of(entry);
        new SnippetHealth(services, snippetIndex, List.of(entry), ToolDirectory.BRIEF)
                .complaint(entry)
                .ifPresent(why -> saved.put("status", "unlisted").put("reason", why));
        return saved;
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new SnippetException(otherwise);
        }
    }
}
