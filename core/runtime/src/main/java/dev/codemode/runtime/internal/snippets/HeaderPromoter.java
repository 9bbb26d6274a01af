package dev.codemode.runtime.internal.snippets;

import static dev.codemode.runtime.internal.snippets.Requirements.require;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.Promotion;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.InputSchemas;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.snippets.SnippetException;
import dev.codemode.store.Database;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Saves a script as a snippet because its header asks for that. */
public record HeaderPromoter(
        Database database, SnippetIndex snippetIndex, Secrets secrets, Promotion promotion, String owner) {
    private static final int MAX_DESCRIPTION_CHARS = 300;
    private static final int MAX_INPUT_CHARS = 3000;
    private static final int MAX_BODY_CHARS = 50_000;
    private static final int MAX_TAGS = 8;
    private static final int MAX_TAG_CHARS = 32;

    /** Throws {@link SnippetException} if it cannot be one. */
    Snippet promote(SuccessfulScript success, Header written) {
        require(promotion != Promotion.OFF, "promotion is off");
        require(!written.name().isEmpty(), "its header has no @name");
        success.obstacle(secrets).ifPresent(why -> require(false, why));
        JsonNode argument = success.argument();
        require(argument.isObject() || argument.isMissingNode(), "a snippet's argument must be an object");
        Header header = new Header(
                written.name(),
                JsonCutter.cut(Json.string(written.description()), MAX_DESCRIPTION_CHARS)
                        .stringValue(),
                written.input() == null ? InputSchemas.infer(List.of(argument)) : written.input(),
                written.tags().stream()
                        .filter(tag -> tag.length() <= MAX_TAG_CHARS)
                        .limit(MAX_TAGS)
                        .toList(),
                written.body());
        require(
                Json.write(header.inputSchema()).length() <= MAX_INPUT_CHARS,
                "its @input is over " + MAX_INPUT_CHARS + " characters");
        require(header.body().length() <= MAX_BODY_CHARS, "it is over " + MAX_BODY_CHARS + " characters");
        Optional<Snippet> existing = snippetIndex.contents().find(header.name()).map(SnippetEntry::snippet);
        existing.ifPresent(
                old -> require(old.owner().equals(owner), old.name() + " is a public snippet; choose another @name"));
        return database.write(sql -> {
            Library library = new Library(sql, owner);
            existing.filter(Snippet::isFromFolder)
                    .or(() -> library.find(header.name()))
                    .ifPresent(old -> require(
                            old.author() != Snippet.Author.PERSON,
                            "a person added " + old.name() + "; choose another @name"));
            return success.saveAs(
                    library,
                    header,
                    Snippet.Author.AGENT,
                    promotion,
                    Facts.of(success.syntax()).withDependencies(success.tools().dependencies()),
                    success.resultSchema());
        });
    }
}
