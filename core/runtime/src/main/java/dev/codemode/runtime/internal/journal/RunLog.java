package dev.codemode.runtime.internal.journal;

import static dev.codemode.runtime.internal.journal.JournalBatch.ROW_BYTES;
import static dev.codemode.runtime.internal.journal.JournalBatch.store;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Event;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Script;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Writes one run into the journal. Reads and events are gathered, and stored along with the next write, so the journal
 * always holds all that led to a write before the write is sent. A run that takes a while stores them as it goes, for
 * whoever is watching.
 */
public final class RunLog {
    private static final int MAX_MESSAGE_CHARS = 2000;
    private static final int MAX_HINT_CHARS = 8000;
    private static final String LATEST_RUN = "select id from runs where family = ? order by sequence desc limit 1";

    /**
     * A call's place in the journal.
     *
     * @param resolved null until its tool is known
     * @param instance the server's process, once that is known
     * @param reuses the id of the made write that it is taken for
     */
    public record Entry(
            int number,
            Call call,
            @Nullable ResolvedCall resolved,
            long startedAt,
            String instance,
            @Nullable Long reuses) {
        public Entry resolvedTo(ResolvedCall known) {
            return new Entry(number, call, known, startedAt, instance, reuses);
        }

        public Entry sentTo(String process) {
            return new Entry(number, call, resolved, startedAt, process, reuses);
        }

        public Entry takenFor(PastCall made) {
            return new Entry(number, call, resolved, startedAt, instance, made.id());
        }
    }

    private final JournalBatch batch;
    private final CallRows calls;
    private final Secrets secrets;
    private final JournalPruner pruner;
    private final InstantSource clock;
    private final String chain;
    private final String owner;
    private final String run;
    private final AtomicInteger callCount = new AtomicInteger();
    private final AtomicInteger requestCount = new AtomicInteger();
    private final AtomicInteger eventCount = new AtomicInteger();
    private final AtomicLong toolChars = new AtomicLong();

    RunLog(Database database, Secrets secrets, JournalPruner pruner, InstantSource clock, RunChain chain, String run) {
        this.batch = new JournalBatch(database, clock, chain.id());
        this.calls = new CallRows(secrets, run, chain.owner());
        this.secrets = secrets;
        this.pruner = pruner;
        this.clock = clock;
        this.chain = chain.id();
        this.owner = chain.owner();
        this.run = run;
    }

    static Optional<String> latestRunId(Sql sql, String chain) {
        return sql.first(LATEST_RUN, row -> row.getString(1), chain);
    }

    /** A new chain and its first run need to be stored no sooner than what they do. */
    void beginChain(RunChain created, NewRun first, boolean hasKey) {
        also(sql -> addChain(sql, created, hasKey));
        begin(first);
    }

    /** From now on whoever is watching sees the run. One that only waits for a worker would cost a crowded database more. */
    public void onScriptStart() {
        batch.storeSoon();
    }

    /** The chain's row is locked first, so that the run is either seen by a write of an earlier one, or sees that write. */
    void beginResume(NewRun next) {
        batch.add(sql -> store(sql, "update families set used_at = ? where id = ?", clock.millis(), chain));
        begin(next);
    }

    private void begin(NewRun details) {
        long now = clock.millis();
        batch.add(sql -> store(
                sql,
                "insert into runs (id, family, session, dry_run, state, started_at, code, argument, intent, owner) values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                run,
                chain,
                details.session(),
                details.dryRun(),
                RunState.RUNNING,
                now,
                seal(details.code()),
                seal(details.argumentJson()),
                secrets.redact(details.intent()),
                owner));
    }

    public Entry newEntry(Call call) {
        return new Entry(callCount.incrementAndGet(), call, null, clock.millis(), "", null);
    }

    public void event(Event event) {
        int position = eventCount.getAndIncrement();
        batch.add(sql ->
                store(sql, "insert into events values (?, ?, ?, ?)", run, position, event.key(), event.epochMillis()));
        batch.storeSoon();
    }

    /** Shows the read to whoever is watching, if the run is stored before the returned action is taken. */
    public Runnable beforeRead(Entry entry, ResolvedCall read) {
        AtomicBoolean hasEnded = new AtomicBoolean();
        batch.add(sql -> hasEnded.get() ? 0 : calls.addSlowRead(sql, entry, read));
        batch.storeSoon();
        return () -> hasEnded.set(true);
    }

    /** A call that ended without being sent, or a read that got no result. */
    public void note(Entry entry, CallState state, Optional<Failure> failure) {
        batch.add(calls.insert(entry, state, failure, Optional.empty(), clock.millis()));
        batch.storeInTime(ROW_BYTES + entry.call().argumentsJson().length());
    }

    public void noteResult(Entry entry, CallState state, ToolResult result, int aboutChars) {
        batch.add(calls.insert(entry, state, Optional.empty(), Optional.of(result), clock.millis()));
        batch.storeInTime(ROW_BYTES + count(entry, aboutChars));
    }

    /** A read that the script did not get, and that so saved no tokens. */
    public void noteSideRead(Entry entry, CallState state, ToolResult result) {
        batch.add(calls.insert(entry, state, Optional.empty(), Optional.of(result), clock.millis()));
        batch.storeInTime(ROW_BYTES + result.text().length());
    }

    /** Records what the run's owner was asked, or what its dry run listed. */
    public ApprovalRequest noteRequest(Forecast forecast, boolean ofDryRun, Decision decision, boolean rest) {
        int number = requestCount.incrementAndGet();
        boolean isDecided = decision != Decision.UNDECIDED;
        ApprovalRequest request = new ApprovalRequest(
                run + "/" + number,
                run,
                ofDryRun,
                forecast,
                decision,
                rest,
                isDecided ? owner : "",
                isDecided ? Optional.of(clock.instant()) : Optional.empty());
        batch.add(sql -> {
            ApprovalRequests requests = new ApprovalRequests(sql, secrets);
            request.decidedAt().ifPresent(time -> requests.audit(request, decision, owner, owner, time));
            return requests.add(request, number);
        });
        return request;
    }

    /** Records what a write that is held back would change. */
    public void noteDifference(ApprovalRequest request, ForeseenCall call, JsonNode difference) {
        batch.add(sql -> store(
                sql,
                "update foreseen_calls set difference = ? where request = ? and number = ?",
                seal(Json.write(difference)),
                request.id(),
                call.number()));
    }

    /** Takes effect no later than the record of the call itself. */
    public void spend(ApprovalRequest request, ForeseenCall call) {
        also(sql -> new ApprovalRequests(sql, secrets).spend(request, call));
    }

    /** Adds to what is stored with the next transaction. */
    public void also(Consumer<Sql> statements) {
        batch.add(sql -> {
            statements.accept(sql);
            return ROW_BYTES;
        });
    }

    /** The sources of the snippets that the run was given, by key, for a resume to be given the same. */
    public void noteSnippets(Map<String, String> sources) {
        batch.add(sql -> {
            sources.forEach(
                    (key, source) -> sql.queue("insert into run_snippets values (?, ?, ?)", run, key, seal(source)));
            return 0;
        });
    }

    public void markShown(long callId) {
        also(sql -> sql.queue("update calls set shown = 1 where id = ? and shown = 0", callId));
    }

    /** Returns only once the call is on disk, as one whose outcome is unknown. */
    public void beforeWrite(Entry entry) {
        List<String> latest = batch.transaction(
                true,
                calls.insert(entry, CallState.UNKNOWN, Optional.empty(), Optional.empty(), null),
                sql -> sql.listAfterCommit(LATEST_RUN, row -> row.getString(1), chain));
        // A node that was cut off from the database has lost the chain's lock, and may not know it.
        if (!latest.equals(List.of(run))) {
            String why = "it was not sent, because the run has been resumed elsewhere";
            afterWrite(entry, CallState.FAILED, Optional.empty(), Optional.of(new Failure(ErrorCode.INTERNAL, why)));
            throw new IllegalStateException(why);
        }
    }

    public void afterWrite(Entry entry, CallState state, Optional<ToolResult> result, Optional<Failure> failure) {
        String resultJson = calls.jsonOf(result);
        long now = clock.millis();
        var _ = count(entry, resultJson.length());
        batch.add(sql -> calls.settle(sql, entry, state, resultJson, failure, now));
        also(sql -> calls.settleInAudit(sql, entry, state));
        var _ = transaction(_ -> true);
    }

    /** The result that one of this run's calls was given. */
    public ToolResult resultOf(Entry entry) {
        String json = transaction(sql -> calls.resultOf(sql, entry));
        return new ToolResult(Json.parse(secrets.unseal(json)));
    }

    /** Stores what was gathered, and does more in the same transaction. */
    public <T> T transaction(Function<Sql, T> more) {
        return batch.transaction(false, more);
    }

    /** The size of the arguments and results of the calls that were sent. */
    public long toolChars() {
        return toolChars.get();
    }

    /**
     * Stores all that is left, and how the run has ended. Then prunes. Returns the index of the run's result.
     *
     * @param more is stored with that, or not at all
     */
    public OptionalInt end(RunState state, Optional<Failure> failure, RunOutput output, Consumer<Sql> more) {
        record Stored(OptionalInt index, Usage usage) {}
        String message = secrets.redact(failure.map(Failure::message).orElse(""));
        String hint = secrets.redact(failure.map(Failure::hint).orElse(""));
        Stored stored = batch
                .transaction(false, sql -> output.addTo(sql, secrets, run), sql -> {
                    sql.queue(
                            "update runs set state = ?, error_code = ?, error_message = ?, error_hint = ?, error_line = ?, ended_at = ? where id = ?",
                            state,
                            failure.map(error -> error.code().name()).orElse(""),
                            Text.start(message, MAX_MESSAGE_CHARS),
                            Text.start(hint, MAX_HINT_CHARS),
                            failure.map(Failure::line).orElse(0),
                            clock.millis(),
                            run);
                    more.accept(sql);
                    return sql.listAfterCommit(
                            "select result_index, " + Usage.COLUMNS + " from runs asked where id = ?",
                            row -> new Stored(
                                    row.has("result_index") ? OptionalInt.of(row.getInt(1)) : OptionalInt.empty(),
                                    Usage.read(row)),
                            run);
                })
                .stream()
                .findFirst()
                .orElse(null);
        if (stored == null) {
            // Another run has dropped this one for space already.
            return OptionalInt.empty();
        }
        pruner.prune(stored.usage(), chain);
        return stored.index();
    }

    private static void addChain(Sql sql, RunChain chain, boolean hasKey) {
        Script.Origin origin = chain.origin();
        sql.queue(
                "insert into families values (?, ?, ?, ?, ?, ?, 0, ?, ?, ?)",
                chain.id(),
                origin.seed(),
                origin.epochMillis(),
                origin.timeZone(),
                chain.historySession(),
                origin.historySize(),
                origin.epochMillis(),
                chain.owner(),
                hasKey);
    }

    private String seal(String text) {
        return secrets.seal(text);
    }

    private int count(Entry entry, int resultChars) {
        int chars = entry.call().argumentsJson().length() + resultChars;
        toolChars.addAndGet(chars);
        return chars;
    }
}
