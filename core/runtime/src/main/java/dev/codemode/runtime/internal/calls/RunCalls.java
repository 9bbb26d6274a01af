package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.journal.ApprovalRequest;
import dev.codemode.runtime.internal.journal.CallState;
import dev.codemode.runtime.internal.journal.ChainRecord;
import dev.codemode.runtime.internal.journal.Decision;
import dev.codemode.runtime.internal.journal.EarlierCalls;
import dev.codemode.runtime.internal.journal.Forecast;
import dev.codemode.runtime.internal.journal.OpenRun;
import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunLog;
import dev.codemode.sandbox.Event;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Syntax;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/** One run, as the {@link Gate} knows it: how its calls are to be treated, and what has become of them so far. */
public final class RunCalls {
    /** The right to put a question to the person. */
    interface Turn extends AutoCloseable {
        @Override
        void close();
    }

    private final OpenRun open;
    private final boolean hasKey;
    private final ApprovalPrompt approver;
    private final RunClient client;
    private final LookAhead lookAhead;
    private final EarlierCalls earlierCalls;
    private final Grants grants;
    private final ReadChoices reads = new ReadChoices();
    private final GivenAnswers answers = new GivenAnswers();
    private final ToolsUsed toolsUsed = new ToolsUsed();
    private final CallTally tally = new CallTally();
    private final Queue<Event> events = new ConcurrentLinkedQueue<>();
    private final Map<String, Integer> occurrences = new ConcurrentHashMap<>();
    private final Map<Integer, ResolvedCall> held = new ConcurrentSkipListMap<>();
    private final List<ApprovalRequest> waiting = new CopyOnWriteArrayList<>();
    private final ReentrantLock asking = new ReentrantLock(true);
    private final AtomicInteger clockStops = new AtomicInteger();
    private final Lock preflightLock = new ReentrantLock();
    private volatile List<Counterparts.Write> writesOnOldData = List.of();
    private volatile Counterparts counterparts = new Counterparts(List.of());
    private volatile Syntax syntax = Syntax.UNKNOWN;
    private boolean checked;
    private Optional<Failure> preflightFailure = Optional.empty();

    /** A request that has a key may be repeated by a machine. */
    public RunCalls(OpenRun open, boolean hasKey, ApprovalPrompt approver, RunClient client, LookAhead lookAhead) {
        this.open = open;
        this.hasKey = hasKey;
        this.approver = approver;
        this.client = client;
        this.lookAhead = lookAhead;
        this.earlierCalls = new EarlierCalls(open.before());
        this.grants = new Grants(open.before());
    }

    public OpenRun open() {
        return open;
    }

    public RunLog log() {
        return open.log();
    }

    public ChainRecord before() {
        return open.before();
    }

    public EarlierCalls earlierCalls() {
        return earlierCalls;
    }

    public ReadChoices reads() {
        return reads;
    }

    public GivenAnswers answers() {
        return answers;
    }

    public ToolsUsed toolsUsed() {
        return toolsUsed;
    }

    public CallTally tally() {
        return tally;
    }

    public boolean hasKey() {
        return hasKey;
    }

    /** The writes that a dry run did not send. */
    public List<ResolvedCall> held() {
        return List.copyOf(held.values());
    }

    /** The requests that the run pauses with. */
    public List<ApprovalRequest> waiting() {
        return waiting;
    }

    /** While this holds, the run's timeout stands still: it waits for a person, or for the gateway's own work. */
    public boolean isClockStopped() {
        return asking.isLocked() || client.isBeingAsked() || clockStops.get() > 0;
    }

    /** Until {@link #startClock}, the run's waiting does not count against its timeout. Stops may overlap. */
    public void stopClock() {
        clockStops.incrementAndGet();
    }

    public void startClock() {
        clockStops.decrementAndGet();
    }

    /** While this holds, the script must read the times that it read when its calls were foreseen. */
    public boolean followsForecast() {
        return grants.expectsCalls();
    }

    public void onParsed(Syntax parsed) {
        syntax = parsed;
        log().onScriptStart();
    }

    public void onEvent(Event event) {
        events.add(event);
        log().event(event);
    }

    /** All that the script has been told, and then what the chain's earlier runs were. */
    public List<Event> precedent() {
        return Stream.concat(events.stream(), before().precedent().stream()).toList();
    }

    /** The run goes on with fresh data in place of that on which it would have made these writes. */
    public void supersede(List<Counterparts.Write> onOldData) {
        writesOnOldData = onOldData;
        counterparts = new Counterparts(onOldData);
    }

    public List<Counterparts.Write> writesOnOldData() {
        return writesOnOldData;
    }

    /** Records what a dry run lists, so that a person can approve it. */
    public ApprovalRequest noteDryRun(Forecast forecast) {
        return log().noteRequest(forecast, true, Decision.UNDECIDED, false);
    }

    Counterparts counterparts() {
        return counterparts;
    }

    Grants grants() {
        return grants;
    }

    boolean isDryRun() {
        return open.run().dryRun();
    }

    String intent() {
        return open.run().intent();
    }

    ApprovalPrompt approver() {
        return approver;
    }

    public RunClient client() {
        return client;
    }

    Forecast lookAhead() throws InterruptedException {
        return lookAhead.from(this);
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

    /** One question at a time, since its answer may cover the calls that are waiting. */
    @SuppressWarnings("LockNotBeforeTry") // Closing the turn unlocks.
    Turn turnToAsk() throws InterruptedException {
        asking.lockInterruptibly();
        return asking::unlock;
    }

    void addRequest(Forecast forecast, ApprovalPrompt.Choice choice) {
        ApprovalRequest request = log().noteRequest(forecast, isDryRun(), choice.decision(), choice.rest());
        grants.add(request);
        if (choice.decision() == Decision.UNDECIDED) {
            waiting.add(request);
        }
    }

    void noteHeld(RunLog.Entry entry, ResolvedCall write) {
        log().note(entry, CallState.HELD, Optional.empty());
        held.put(entry.number(), write);
    }
}
