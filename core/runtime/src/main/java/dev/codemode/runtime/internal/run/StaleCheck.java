package dev.codemode.runtime.internal.run;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.calls.Gate;
import dev.codemode.runtime.internal.calls.Play;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.calls.SideReads;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.ChainRecord;
import dev.codemode.runtime.internal.journal.PastCall;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import java.util.List;
import java.util.function.Consumer;
import tools.jackson.databind.node.ObjectNode;

/** Before a resumed script starts, chooses the answers of its reads, and stops it if it would write from stale data. */
public record StaleCheck(Replayer replayer, Gate gate, SideReads sideReads, Redactor redactor) {
    private static final int MAX_NAMED_READS = 5;
    private static final int ARGUMENT_CHARS = 200;

    /** Throws if the run must not start. The consumer is given what the caller should know if it does. */
    void prepare(Scenario scenario, RunCalls run, boolean reread, Consumer<String> warnings)
            throws Refusal, InterruptedException {
        ChainRecord before = run.before();
        if (!before.hasReads()) {
            return;
        }
        if (run.hasKey() && before.hasSucceeded()) {
            // A request that is sent again gets the answer that it had, and does nothing more.
            before.calls().forEach(run.reads()::keep);
            return;
        }
        Promises promises = new Promises(before);
        if (before.effects().isEmpty() && promises.areNone()) {
            return;
        }
        List<Play.Read> stale = new ChangedReads(
                        new RereadTrials(replayer, gate, sideReads, scenario, run), gate.records(), run, promises)
                .sort(reread);
        if (stale.isEmpty() || reread) {
            return;
        }
        PastCall.Shown needed = run.hasKey() ? PastCall.Shown.ACCEPTED : PastCall.Shown.YES;
        if (stale.stream().allMatch(read -> read.past().shown().compareTo(needed) >= 0)) {
            warnings.accept(
                    "The run went ahead on the old answer of " + describe(stale) + ", which has changed since.");
            return;
        }
        stale.forEach(read -> run.log().markShown(read.past().id()));
        throw new Refusal(failure(stale));
    }

    private Failure failure(List<Play.Read> stale) {
        ObjectNode data = Json.object();
        stale.stream()
                .limit(MAX_NAMED_READS)
                .forEach(read -> data.withArrayProperty("reads")
                        .addObject()
                        .put("tool", read.call().tool().path())
                        .set("args", JsonCutter.cut(redactor.clean(read.call().arguments()), ARGUMENT_CHARS)));
        return new Failure(
                        ErrorCode.STALE_READ,
                        describe(stale)
                                + " no longer gives what the script read, and a write that is yet to be sent depends on that. Nothing was sent.")
                .atLine(stale.getFirst().call().call().line())
                .withData(Json.write(data));
    }

    private String describe(List<Play.Read> reads) {
        return reads.stream()
                        .limit(MAX_NAMED_READS)
                        .map(read -> read.call().tool().path() + "("
                                + redactor.excerpt(read.call().arguments(), ARGUMENT_CHARS) + ")")
                        .collect(joining(", "))
                + (reads.size() > MAX_NAMED_READS ? " and " + (reads.size() - MAX_NAMED_READS) + " more" : "");
    }
}
