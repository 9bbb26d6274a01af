package dev.codemode.runtime.internal.calls;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.ChainRecord;
import dev.codemode.runtime.internal.journal.EarlierCalls;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.settings.Policy;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;

/**
 * The gate for one pass through a script in which no write is sent. Made writes get their recorded answers, and other
 * writes a placeholder. Its caller says what the reads get. It is given the calls one at a time, in order.
 */
public final class Play {
    private static final int MAX_FORESEEN = 1000;

    /** A script that asks the same more often than this after a write is waiting for that write's effect. */
    private static final int MAX_REPEATED_READS = 3;

    /** What the reads of a play are answered with. */
    public interface Reads {
        /** An answer that is at hand, or nothing if the read is to be made. */
        Optional<CallRecords.Ending> atHand(ResolvedCall read, Optional<PastCall> recorded);

        CallRecords.Ending make(ResolvedCall read) throws InterruptedException;
    }

    /** A recorded read that the script made again, and how many writes, made or not, it had come to by then. */
    public record Read(ResolvedCall call, PastCall past, int writesBefore) {}

    private final Gate gate;
    private final ChainRecord before;
    private final EarlierCalls earlier;
    private final Counterparts counterparts;
    private final Reads reads;
    private final Function<ResolvedCall, Optional<CompletableFuture<Answer>>> given;
    private final List<ForeseenCall> foreseen = new ArrayList<>();
    private final List<Counterparts.Write> writes = new ArrayList<>();
    private final List<Read> recordedReads = new ArrayList<>();
    private final Map<String, Integer> readsSinceWrite = new HashMap<>();

    /** The function finds the answer of a call that the real run has sent or answered already. */
    public Play(
            Gate gate,
            ChainRecord before,
            List<Counterparts.Write> writesOnOldData,
            Reads reads,
            Function<ResolvedCall, Optional<CompletableFuture<Answer>>> given) {
        this.gate = gate;
        this.before = before;
        this.earlier = new EarlierCalls(before);
        this.counterparts = new Counterparts(writesOnOldData);
        this.reads = reads;
        this.given = given;
    }

    /** A read that has to be made is sent on the executor. */
    public CompletableFuture<Answer> answer(ResolvedCall call, Executor executor) throws Refusal {
        if (hasPlaceholders(call) && !gate.policy().deniesAlways(call)) {
            return completedFuture(standIn(call, true));
        }
        Policy.Rule rule = gate.policy().ruleFor(call);
        Standing standing = Standing.of(call, rule, earlier, counterparts);
        Optional<CompletableFuture<Answer>> real = given.apply(call);
        if (real.isPresent()) {
            return real.get();
        }
        if (standing instanceof Standing.Settled(PastCall past, var _)) {
            return completedFuture(settled(call, past));
        }
        Optional<PastCall> recorded =
                standing instanceof Standing.Reread(PastCall past) ? Optional.of(past) : Optional.empty();
        recorded.ifPresent(past -> recordedReads.add(new Read(call, past, writes.size())));
        Optional<CallRecords.Ending> atHand = call.writes() ? Optional.empty() : reads.atHand(call, recorded);
        if (atHand.isPresent()) {
            return completedFuture(Answers.of(call, atHand.get()));
        }
        gate.validator().check(call.tool(), call.arguments());
        if (call.writes()
                && earlier.isUnknown(call)
                && !call.tool().tool().traits().idempotent()) {
            return completedFuture(settled(call, unknown(call)));
        }
        // A read under a rate limit would use up what the real run needs.
        if (call.writes() || rule.action() == Policy.Action.ASK || rule.rate().isPresent()) {
            return completedFuture(standIn(call, false));
        }
        return isPolling(call) ? completedFuture(waitsForEffect(call)) : make(call, executor);
    }

    public List<ForeseenCall> foreseen() {
        return foreseen;
    }

    /** All of the script's writes in order, made or not. */
    public List<Counterparts.Write> writes() {
        return writes;
    }

    public List<Read> recordedReads() {
        return recordedReads;
    }

    /** The chain's made writes that the script has not come to. */
    public List<PastCall> unmatchedEffects() {
        return earlier.unmatchedEffects();
    }

    private boolean hasPlaceholders(ResolvedCall call) {
        return !foreseen.isEmpty()
                && Placeholders.referredToIn(call.call().argumentsJson()).anyMatch(number -> number <= foreseen.size());
    }

    private Answer settled(ResolvedCall call, PastCall past) {
        if (past.isEffect()) {
            writes.add(new Counterparts.Write(call, Optional.of(past)));
        }
        return past.state() == CallState.UNKNOWN
                ? new Answer.Rejection(Answers.outcomeUnknown(call.tool(), "it was not sent again"))
                : Answers.of(call, gate.records().ending(past));
    }

    private PastCall unknown(ResolvedCall write) {
        return before.effects().stream()
                .filter(past ->
                        past.state() == CallState.UNKNOWN && past.digest().equals(write.digest()))
                .findFirst()
                .orElseThrow();
    }

    private Answer standIn(ResolvedCall call, boolean hasPlaceholders) {
        if (foreseen.size() == MAX_FORESEEN) {
            return stop("it makes over " + MAX_FORESEEN + " writes");
        }
        if (!call.writes() && isPolling(call)) {
            return waitsForEffect(call);
        }
        if (call.writes()) {
            writes.add(new Counterparts.Write(call, Optional.empty()));
            readsSinceWrite.clear();
        }
        foreseen.add(ForeseenCall.of(foreseen.size() + 1, call, hasPlaceholders));
        return Answer.placeholder(Placeholders.source(foreseen.getLast()));
    }

    private boolean isPolling(ResolvedCall read) {
        return !foreseen.isEmpty() && readsSinceWrite.merge(read.digest(), 1, Integer::sum) > MAX_REPEATED_READS;
    }

    private CompletableFuture<Answer> make(ResolvedCall read, Executor executor) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return Answers.of(read, reads.make(read));
                    } catch (InterruptedException _) {
                        return stop("it was cancelled");
                    }
                },
                executor);
    }

    private static Answer waitsForEffect(ResolvedCall read) {
        return stop("the script keeps calling " + read.tool().path() + ", as if it waited for a write's effect");
    }

    private static Answer stop(String why) {
        return new Answer.Halt(new Failure(ErrorCode.SCRIPT_ERROR, why));
    }
}
