package dev.codemode.runtime.internal.snippets;

import static dev.codemode.runtime.internal.snippets.Requirements.require;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.journal.ResultHistory;
import dev.codemode.runtime.internal.journal.RunChain;
import dev.codemode.runtime.internal.journal.RunState;
import dev.codemode.runtime.internal.journal.StoredRun;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.InputSchemas;
import dev.codemode.typegen.Shapes;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Makes a snippet of a run's script as it is, because a person asks for that. */
public record ManualPromoter(
        Journal journal, ResultHistory history, SnippetIndex snippetIndex, SnippetSaver saver, Identity user) {
    JsonNode promote(String id, Optional<String> name, String description) throws InterruptedException {

        RunChain chain = journal.chainOf(id)
                .filter(found -> user.maySee(found.owner()))
                .orElseThrow(() -> RequestException.notFound("there is no run or candidate " + id));
        StoredRun run = journal.run(id).orElseThrow();
        JsonNode argument = run.argumentJson().isEmpty() ? Json.object() : Json.parse(run.argumentJson());
        Header own = Header.of(run.code()).orDescribedAs(description);
        Header written = name.map(own::withName).orElse(own);
        Syntax syntax = snippetIndex.parse(run.code());
        require(run.state() == RunState.OK, id + " did not succeed");
        require(!written.name().isEmpty(), id + " has no @name; give it one with --name");
        require(argument.isObject(), id + " had an argument that is not an object");
        require(
                !syntax.freeNames().contains("$results"),
                id + " depends on $results, which another session will not have");
        Optional<JsonNode> result = Optional.of(run.resultIndex())
                .filter(index -> index.isPresent() && chain.owner().equals(user.name()))
                .flatMap(index -> history.read(user.qualify(run.session()), index.getAsInt()))
                .map(json -> Shapes.ofResult(Json.parse(json), run.code()));
        Header header = written.input() == null ? written.withInput(InputSchemas.infer(List.of(argument))) : written;
        return saver.save(header.source(), Facts.of(syntax).afterSuccess(result), id);
    }
}
