package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.runtime.internal.journal.EarlierCalls;
import dev.codemode.runtime.internal.journal.OpenRun;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunLog;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Syntax;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** One run, as the {@link Gate} knows it: how its calls are to be treated, and what has become of them so far. */
public final class RunCalls {
    private final OpenRun open;
    private final boolean hasKey;
    private final ApprovalPrompt approver;
    private final RunClient client;
    private final ToolsUsed toolsUsed = new ToolsUsed();
    private final Map<String, Integer> occurrences = new ConcurrentHashMap<>();
    private final Map<Integer, ListedCall> held = new ConcurrentSkipListMap<>();
    private final Map<Integer, ListedCall> pending = new ConcurrentSkipListMap<>();
    private final AtomicInteger openApprovals = new AtomicInteger();
    private final Lock preflightLock = new ReentrantLock();
    private volatile Syntax syntax = Syntax.UNKNOWN;
    private boolean checked;
    private Optional<Failure> preflightFailure = Optional.empty();

    /** A request that has a key may be repeated by a machine. */
    public RunCalls(OpenRun open, boolean hasKey, ApprovalPrompt approver, RunClient client) {
        this.open = open;
        this.hasKey = hasKey;
        this.approver = approver;
        this.client = client;
    }

    /** The writes that a dry run did not send. */
    public List<ListedCall> held() {
        return List.copyOf(held.values());
    }

    /** The calls that wait for approval. */
    public List<ListedCall> pending() {
        return List.copyOf(pending.values());
    }

    public ToolsUsed toolsUsed() {
        return toolsUsed;
    }

    /** While this holds, the run's clock stands still. */
    public boolean isWaitingForPerson() {
        return openApprovals.get() > 0 || client.isBeingAsked();
    }

    public void onParsed(Syntax parsed) {
        syntax = parsed;
    }

    public RunLog log() {
        return open.log();
    }

    public EarlierCalls earlierCalls() {
        return open.earlierCalls();
    }

    boolean isDryRun() {
        return open.run().dryRun();
    }

    boolean hasKey() {
        return hasKey;
    }

    RunClient client() {
        return client;
    }

    /** Counts a call, and returns how many with its digest the run has now made. */
    int countOccurrence(String digest) {
        return occurrences.merge(digest, 1, Integer::sum);
    }

    /** The check is made once, by whichever call comes first, while the others wait. */
    Optional<Failure> checkOnce(Preflight preflight) throws InterruptedException {
        preflightLock.lockInterruptibly();
        try {
            if (!checked) {
                preflightFailure = preflight.check(syntax);
                checked = true;
            }
            return preflightFailure;
        } finally {
            preflightLock.unlock();
        }
    }

    Decision askPerson(String tool, String argumentsJson) throws InterruptedException {
        openApprovals.incrementAndGet();
        try {
            return approver.ask(tool, argumentsJson);
        } finally {
            openApprovals.decrementAndGet();
        }
    }

    void noteHeld(RunLog.Entry entry, ResolvedCall write) {
        log().note(entry, CallState.HELD, Optional.empty());
        held.put(entry.number(), listed(write));
    }

    void notePending(RunLog.Entry entry, ResolvedCall call) {
        log().note(entry, CallState.PENDING, Optional.empty());
        pending.put(entry.number(), listed(call));
    }

    private static ListedCall listed(ResolvedCall call) {
        return new ListedCall(call.tool().path(), call.arguments(), "held");
    }
}
