package dev.codemode.runtime.internal.run;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.ERROR;

import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.runtime.internal.calls.ListedCall;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.ApprovalRequest;
import dev.codemode.runtime.internal.journal.Forecast;
import dev.codemode.runtime.internal.journal.OpenRun;
import dev.codemode.runtime.internal.journal.ResultHistory;
import dev.codemode.runtime.internal.journal.RunChain;
import dev.codemode.runtime.internal.journal.RunOutput;
import dev.codemode.runtime.internal.journal.RunState;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Outcome;
import dev.codemode.store.Sql;
import dev.codemode.store.StoreException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Takes a run from its place in the journal to its reply: runs the script, stores how it ended, and tells the listeners.
 *
 * @param notices what every reply is to say about the gateway itself
 */
public record Run(
        ScriptExecutor executor,
        ResultHistory history,
        RunAdvice advice,
        ChainReport report,
        Redactor redactor,
        CommandHints hints,
        List<RunListener> listeners,
        List<String> notices) {
    private static final System.Logger LOG = System.getLogger(Run.class.getName());

    RunReply execute(OpenRun open, RunSpec spec) {
        ScriptExecutor.Result ended = executor.execute(open, spec);
        Outcome outcome = ended.outcome();
        FinishedRun finished = new FinishedRun(
                open.run(),
                open.chain(),
                spec.writer(),
                outcome,
                ended.calls().toolsUsed(),
                ended.snippets().ended(outcome),
                spec.isForModel() ? open.log().toolChars() : 0);
        open.log().noteSnippets(ended.snippets().givenSources());

        ReplyWriter reply = new ReplyWriter(redactor, hints, open.run().id());
        outcome.warnings().forEach(reply::warn);
        notices.forEach(reply::warn);
        ended.warnings().forEach(reply::warn);
        RunCalls calls = ended.calls();
        report.warnOfReuse(calls.tally(), reply);
        report.warnOfLeftOut(calls.tally(), reply);
        ChainReport.warnOfHeldReads(calls.held(), reply);
        Stream.concat(Stream.of(ended.held()), calls.waiting().stream().map(ApprovalRequest::forecast))
                .map(Forecast::cutShort)
                .filter(why -> !why.isEmpty())
                .forEach(reply::warn);
        try {
            switch (outcome.ending()) {
                case Outcome.Returned(String json) -> succeed(open, finished, calls, json, reply);
                case Outcome.Failed failed -> fail(open, finished, calls, advice.explain(failed), reply);
            }
        } catch (Refusal e) {
            fail(open, finished, calls, e.failure(), reply);
        }
        return reply.remarks(outcome.logs())
                .held("calls", ListedCall.held(ended.held().calls()))
                .held("pending", pending(calls))
                .build();
    }

    /** It lists the writes that the chain has sent. */
    RunReply replyInPlaceOf(String id, RunChain chain, Failure failure) {
        return new ReplyWriter(redactor, hints, id)
                .error(failure)
                .sent(report.records().database().read(sql -> report.effects(sql, chain)))
                .build();
    }

    /** The script's work is done, so a store that fails now costs the reply its index, and not its result. */
    private void succeed(OpenRun open, FinishedRun finished, RunCalls calls, String json, ReplyWriter reply)
            throws Refusal {
        JsonNode result = JsonTrees.parseFromScript(json);
        boolean kept = history.canKeep(json);
        if (!kept) {
            reply.warn("The result is too large to be kept in $results (retention.resultsMb).");
        }
        String session = Identity.qualify(open.chain().owner(), open.run().session());
        OptionalInt index = OptionalInt.empty();
        try {
            index = end(
                    open,
                    finished,
                    RunState.OK,
                    Optional.empty(),
                    outputOf(finished, reply, json),
                    kept ? history.appending(session, open.run().id(), json) : _ -> {});
            report.warnOfUnmatchedWrites(calls.earlierCalls(), reply);
            if (!open.run().dryRun()) {
                listeners.forEach(listener -> listener.onSuccess(finished, result, reply));
            }
        } catch (StoreException e) {
            LOG.log(ERROR, "cannot store run " + open.run().id(), e);
            reply.warn("The run could not be stored: " + e.getMessage());
        }
        reply.result(result, index, calls.tally().links());
        ChainReport.countWrites(calls.tally(), reply);
    }

    private OptionalInt end(
            OpenRun open,
            FinishedRun finished,
            RunState state,
            Optional<Failure> failure,
            RunOutput output,
            Consumer<Sql> result) {
        OptionalInt index = open.log().end(state, failure, output, sql -> {
            listeners.forEach(listener -> listener.onEnd(sql, finished));
            result.accept(sql);
        });
        listeners.forEach(listener -> listener.afterEnd(finished));
        return index;
    }

    private void fail(OpenRun open, FinishedRun finished, RunCalls calls, Failure cause, ReplyWriter reply) {
        RunSpec.Writer writer = finished.writer();
        String id = open.run().id();
        LOG.log(DEBUG, "run {0} ended with {1}", id, cause.code());
        boolean paused = cause.code() == ErrorCode.APPROVAL_REQUIRED;
        Failure placed = writer == RunSpec.Writer.CALLER ? cause : cause.atLine(0);
        Failure failure = paused ? RunAdvice.withWaitingCalls(placed, pending(calls)) : placed;
        try {
            var _ = end(
                    open,
                    finished,
                    paused ? RunState.PAUSED : RunState.FAILED,
                    Optional.of(failure),
                    outputOf(finished, reply, ""),
                    _ -> {});
            List<ListedCall> effects = report.records().database().read(sql -> report.effects(sql, open.chain()));
            if (failure.code() == ErrorCode.SCRIPT_ERROR || failure.code() == ErrorCode.TOOL_ERROR) {
                report.warnOfUnmatchedWrites(calls.earlierCalls(), reply);
            }
            reply.error(failure.withHint(advice.nextStep(
                            id, writer, failure.code(), !effects.isEmpty(), report.restarted(calls.tally()))))
                    .sent(effects);
        } catch (StoreException e) {
            LOG.log(ERROR, "cannot store run " + id, e);
            List<ListedCall> effects = report.effectsDespiteStore(open.chain(), calls);
            Failure unstored = new Failure(ErrorCode.INTERNAL, String.valueOf(e.getMessage())).atLine(failure.line());
            if (failure.code() != ErrorCode.INTERNAL) {
                reply.warn("The script had stopped with %s: %s".formatted(failure.code(), failure.message()));
            }
            reply.error(
                            effects.isEmpty()
                                    ? unstored
                                    : unstored.withHint(RunAdvice.afterStoreFailure(
                                            open.chain().id())))
                    .sent(effects);
        }
    }

    private static RunOutput outputOf(FinishedRun finished, ReplyWriter reply, String resultJson) {
        return new RunOutput(finished.outcome().logs(), reply.warnings(), resultJson);
    }

    private static List<ListedCall> pending(RunCalls calls) {
        List<ListedCall> all = calls.waiting().stream()
                .flatMap(request -> ListedCall.held(request.calls()).stream())
                .toList();
        return all.isEmpty()
                ? all
                : ListedCall.byTool(all).values().stream().flatMap(List::stream).toList();
    }
}
