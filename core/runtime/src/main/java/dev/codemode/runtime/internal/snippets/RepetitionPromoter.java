package dev.codemode.runtime.internal.snippets;

import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.Promotion;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.Syntax;
import dev.codemode.snippets.internal.RepetitionLog;
import dev.codemode.snippets.internal.Routine;
import dev.codemode.snippets.internal.ScriptValues;
import dev.codemode.snippets.internal.Slot;
import dev.codemode.store.Database;
import java.util.List;
import java.util.Optional;

/** Notes each run that would do as a tool, and starts the search for others that did the same. */
public record RepetitionPromoter(
        Database database,
        ToolDirectory directory,
        RoutineSearch search,
        BackgroundSearches background,
        SnippetPointers pointers,
        Secrets secrets,
        Promotion promotion,
        Identity user) {
    /** A search replays a run many times, and holds its values in memory. */
    private static final int MAX_SEARCHED_LITERALS = 300;

    private static final long MAX_SEARCHED_TOOL_CHARS = 5_000_000;

    Finding consider(SuccessfulScript success) throws InterruptedException {
        Syntax syntax = success.syntax();
        if (syntax.shape().isEmpty() || success.tools().calls() == 0) {
            return new Finding.Nothing();
        }
        Optional<RepetitionLog.Promoted> earlier =
                database.peek(sql -> new RepetitionLog(sql, user.name()).promoted(syntax.shape()));
        if (earlier.isPresent()) {
            return pointers.to(
                    earlier.get().key(), Slot.argumentsFor(earlier.get().slots(), ScriptValues.literalsOf(syntax)));
        }
        if (promotion == Promotion.OFF
                || !isWorthATool(success)
                || success.obstacle(secrets).isPresent()) {
            return new Finding.Nothing();
        }
        RoutineTools tools = RoutineTools.of(success, directory);
        Repetition newest = new Repetition(success, tools, tools.traits(user.name(), success));
        List<RepetitionLog.Success> ofItsShape = note(newest);
        if (ofItsShape.size() == Routine.RUNS
                && ofItsShape.getLast().run().equals(success.run())
                && ofItsShape.stream()
                                .map(RepetitionLog.Success::literals)
                                .distinct()
                                .count()
                        > 1) {
            return search.byShape(newest, ofItsShape.subList(0, Routine.RUNS - 1));
        }
        return syntax.literals().size() <= MAX_SEARCHED_LITERALS
                        && success.toolChars() <= MAX_SEARCHED_TOOL_CHARS
                        && database.peek(sql -> new RepetitionLog(sql, user.name()).hasEnough(newest.traits()))
                ? background.search(user, newest)
                : new Finding.Nothing();
    }

    /** Returns the latest runs of its shape, oldest first. */
    private List<RepetitionLog.Success> note(Repetition newest) {
        SuccessfulScript success = newest.success();
        String shape = success.syntax().shape();
        RepetitionLog.Success now = new RepetitionLog.Success(
                success.run(),
                ScriptValues.literalsOf(success.syntax()),
                RunLoader.digest(success.result()),
                success.resultSchema());
        database.send(sql -> new RepetitionLog(sql, user.name()).add(shape, now, newest.traits()));
        return database.peek(sql -> new RepetitionLog(sql, user.name()).latest(shape, Routine.RUNS));
    }

    /** A resume's calls are not all its own, so it could not be replayed alone. */
    private boolean isWorthATool(SuccessfulScript success) {
        Syntax syntax = success.syntax();
        boolean onlyWrapsSnippets = syntax.freeNames().contains("snippets")
                && syntax.callees().stream()
                        .noneMatch(callee -> directory.serverIn(callee).isPresent());
        return !success.isResume()
                && !onlyWrapsSnippets
                && !success.tools().inOrder().isEmpty()
                && (success.tools().calls() > 1 || syntax.processesData());
    }
}
