package dev.codemode.runtime.internal.run;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.internal.ReadGuess;
import dev.codemode.runtime.internal.calls.CallTally;
import dev.codemode.runtime.internal.calls.ListedCall;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.journal.CallRecords;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.EarlierCalls;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunChain;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.store.Sql;
import dev.codemode.store.StoreException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Tells a run's caller what its chain has done upstream, and which old answers the run was given. */
public record ChainReport(CallRecords records, ToolDirectory directory, Redactor redactor, InstantSource clock) {
    private static final int MAX_UNMATCHED_WARNINGS = 10;

    private static final int WARNING_ARGUMENT_CHARS = 300;

    /** The whole of a larger argument is in the journal. */
    private static final int LISTED_ARGUMENT_CHARS = 20_000;

    private static final int MAX_NAMED_TOOLS = 8;
    private static final int LEFT_OUT_CHARS = 400;

    /** The chain's writes that were made, or perhaps made. One that was safely repeated counts as made. */
    List<ListedCall> effects(Sql sql, RunChain chain) {
        List<PastCall> effects = CallRecords.effects(sql, chain);
        List<ListedCall> listed = new ArrayList<>();
        for (int i = 0; i < effects.size(); i++) {
            PastCall call = effects.get(i);
            Stream<PastCall> later =
                    effects.stream().skip(i + 1L).filter(other -> !other.run().equals(call.run()));
            if (call.state() != CallState.UNKNOWN
                    || later.noneMatch(other -> other.digest().equals(call.digest()))) {
                listed.add(ListedCall.sent(call.tool(), listed(records.arguments(sql, call)), call.state()));
            }
        }
        return listed;
    }

    /** The same when nothing can be stored. A full disk can still be read; else only the tools' names are known. */
    List<ListedCall> effectsDespiteStore(RunChain chain, RunCalls calls) {
        try {
            return records.database().read(sql -> effects(sql, chain));
        } catch (StoreException _) {
            return Stream.concat(
                            calls.before().effects().stream()
                                    .map(past -> ListedCall.sent(past.tool(), Json.object(), past.state())),
                            calls.tally().sentWrites().stream())
                    .toList();
        }
    }

    /** Counts the writes, less those of unmarked tools that plainly only read. */
    static void countWrites(CallTally tally, ReplyWriter reply) {
        tally.writes().stream()
                .filter(tool -> !isLikelyRead(tool.getKey()))
                .forEach(tool -> reply.writes(tool.getKey().path(), tool.getValue()));
    }

    /** Passes on what tools said beside their values, since the script could not. */
    void warnOfLeftOut(CallTally tally, ReplyWriter reply) {
        tally.leftOut().entrySet().stream()
                .limit(MAX_NAMED_TOOLS)
                .forEach(said ->
                        reply.warn("%s also said %s, which is not in its value. %1$s.raw(…) gives the whole result."
                                .formatted(
                                        said.getKey(),
                                        redactor.excerpt(Json.string(said.getValue()), LEFT_OUT_CHARS))));
    }

    /** Points to the command that marks tools, if a dry run has held back what looks like a read. */
    static void warnOfHeldReads(List<ResolvedCall> held, ReplyWriter reply) {
        if (held.isEmpty()) {
            return;
        }
        List<String> likely = held.stream()
                .map(ResolvedCall::tool)
                .distinct()
                .filter(ChainReport::isLikelyRead)
                .map(NamedTool::path)
                .limit(MAX_NAMED_TOOLS)
                .toList();
        if (!likely.isEmpty()) {
            reply.warn(
                    "The dry run held back %s, which may only read but is not marked so. `codemode marks` suggests marks."
                            .formatted(String.join(", ", likely)));
        }
    }

    /** Warns of the writes that earlier runs made, and this one did not. */
    void warnOfUnmatchedWrites(EarlierCalls earlierCalls, ReplyWriter reply) {
        List<PastCall> unmatched = earlierCalls.unmatchedEffects();
        for (PastCall call : unmatched.subList(0, Math.min(unmatched.size(), MAX_UNMATCHED_WARNINGS))) {
            JsonNode arguments = listed(records.arguments(call));
            reply.warn("An earlier run called %s(%s), which this script did not. It has not been undone."
                    .formatted(call.tool(), redactor.excerpt(arguments, WARNING_ARGUMENT_CHARS)));
        }
        if (unmatched.size() > MAX_UNMATCHED_WARNINGS) {
            reply.warn("The same goes for %d more writes.".formatted(unmatched.size() - MAX_UNMATCHED_WARNINGS));
        }
    }

    /** Warns of what the run reused and could not check. */
    void warnOfReuse(CallTally tally, ReplyWriter reply) {
        List<CallTally.Reuse> reuses = tally.reuses();
        if (reuses.isEmpty()) {
            return;
        }
        List<CallTally.Reuse> unmarked = reuses.stream()
                .filter(reuse ->
                        reuse.call().writes() && !reuse.call().tool().tool().isMarked())
                .toList();
        if (!unmarked.isEmpty()) {
            Instant oldest = unmarked.stream()
                    .map(reuse -> reuse.past().startedAt())
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
            reply.warn(
                    "Answers of %s were reused, and are up to %s old. They cannot be checked, since a tool without marks may write."
                            .formatted(toolsOf(unmarked), describe(Duration.between(oldest, clock.instant()))));
        }
        List<CallTally.Reuse> altered =
                reuses.stream().filter(CallTally.Reuse::isAltered).toList();
        if (!altered.isEmpty()) {
            ResolvedCall first = altered.getFirst().call();
            reply.warn(
                    "%d of the writes were made from the old data, and were not repeated. On the fresh data the first would be %s(%s)."
                            .formatted(
                                    altered.size(),
                                    first.tool().path(),
                                    redactor.excerpt(first.arguments(), WARNING_ARGUMENT_CHARS)));
        }
        restarted(tally)
                .forEach(
                        server -> reply.warn(
                                server
                                        + " has been restarted since the calls that were reused, so any state that it kept in memory may be gone."));
    }

    List<String> restarted(CallTally tally) {
        return tally.reuses().stream()
                .filter(reuse -> !reuse.past().instance().isEmpty()
                        && !reuse.past()
                                .instance()
                                .equals(directory
                                        .source(reuse.call().tool().server())
                                        .instance()))
                .map(reuse -> reuse.call().tool().server().path())
                .distinct()
                .toList();
    }

    private static boolean isLikelyRead(NamedTool tool) {
        return !tool.tool().isMarked() && ReadGuess.plainlyReads(tool.tool());
    }

    private static String toolsOf(List<CallTally.Reuse> reuses) {
        return reuses.stream()
                .map(reuse -> reuse.call().tool().path())
                .distinct()
                .limit(MAX_NAMED_TOOLS)
                .collect(joining(", "));
    }

    private static String describe(Duration age) {
        if (age.toMinutes() < 2) {
            return age.toSeconds() + " s";
        }
        return age.toHours() < 2
                ? age.toMinutes() + " min"
                : age.toDays() < 2 ? age.toHours() + " h" : age.toDays() + " days";
    }

    private JsonNode listed(JsonNode arguments) {
        return JsonCutter.cut(redactor.secrets().redact(arguments), LISTED_ARGUMENT_CHARS);
    }
}
