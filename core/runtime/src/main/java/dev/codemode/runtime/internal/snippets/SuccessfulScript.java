package dev.codemode.runtime.internal.snippets;

import dev.codemode.runtime.internal.calls.ToolsUsed;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.NewRun;
import dev.codemode.runtime.internal.run.FinishedRun;
import dev.codemode.runtime.internal.settings.Promotion;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.Credentials;
import dev.codemode.snippets.Facts;
import dev.codemode.snippets.Header;
import dev.codemode.snippets.Library;
import dev.codemode.snippets.Snippet;
import dev.codemode.typegen.Shapes;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * A script that has just run to its end, and may become a snippet.
 *
 * @param argument a missing node if there was none
 */
record SuccessfulScript(
        String run,
        String code,
        JsonNode argument,
        String intent,
        JsonNode result,
        Syntax syntax,
        ToolsUsed tools,
        long toolChars,
        boolean isResume) {
    static SuccessfulScript of(FinishedRun finished, JsonNode result) {
        NewRun run = finished.run();
        return new SuccessfulScript(
                run.id(),
                run.code(),
                JsonTrees.parseOrMissing(run.argumentJson()),
                run.intent(),
                result,
                finished.outcome().syntax(),
                finished.tools(),
                finished.toolChars(),
                finished.isResume());
    }

    JsonNode resultSchema() {
        return Shapes.ofResult(result, code);
    }

    /** Why the script would not do as a snippet, however it came to be one. */
    Optional<String> obstacle(Secrets secrets) {
        if (syntax.freeNames().contains("$results") || tools.readHistory()) {
            return Optional.of("it depends on $results, which another session will not have");
        }
        return Credentials.areIn(code, syntax) || secrets.occursIn(code)
                ? Optional.of("it holds something like a credential; take that from args")
                : Optional.empty();
    }

    /** Stores a snippet that was made of this script, with what the run has shown about it. */
    Snippet saveAs(
            Library library,
            Header header,
            Snippet.Author author,
            Promotion promotion,
            Facts facts,
            JsonNode resultSchema) {
        Optional<Snippet> unchanged =
                library.find(header.name()).filter(old -> old.source().equals(header.source()));
        Snippet.State state = promotion == Promotion.REVIEW ? Snippet.State.CANDIDATE : Snippet.State.SAVED;
        Snippet saved = unchanged.orElseGet(() -> library.add(header.source(), author, state, run));
        JsonNode schema = library.facts(saved.digest())
                .flatMap(Facts::resultSchema)
                .map(known -> Shapes.merge(known, resultSchema))
                .orElse(resultSchema);
        library.remember(saved.digest(), facts.afterSuccess(Optional.of(schema)));
        return saved;
    }
}
