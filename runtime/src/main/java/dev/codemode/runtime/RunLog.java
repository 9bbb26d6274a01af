package dev.codemode.runtime;

import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.sandbox.Call;
import dev.codemode.sandbox.Event;
import dev.codemode.sandbox.Failure;
import dev.codemode.store.Sql;
import dev.codemode.store.StoreException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes one run into the journal. Reads and events are gathered, and stored along with the next write, so the journal
 * always holds all that led to a write before the write is sent. A run that takes a while stores them as it goes, for whoever is watching.
 */
final class RunLog {
    private static final System.Logger LOG = System.getLogger(RunLog.class.getName());
    private static final Executor SOON =
            CompletableFuture.delayedExecutor(500, MILLISECONDS, Thread::startVirtualThread);
    private static final int ROW_BYTES = 200;
    private static final long MAX_GATHERED_BYTES = 4_000_000;

    /** A call's place in the journal. Until it is resolved, it has no invocation. */
    record Entry(int number, Call call, @Nullable Invocation invocation, long startedAt) {
        Entry resolvedTo(Invocation resolved) {
            return new Entry(number, call, resolved, startedAt);
        }
    }

    private final Journal journal;
    private final String family;
    private final String run;
    private final AtomicInteger callCount = new AtomicInteger();
    private final List<Consumer<Sql>> gathered = new ArrayList<>();
    private long gatheredBytes;
    private int eventCount;
    private long toolChars;
    private boolean willStore;

    RunLog(Journal journal, String family, String run) {
        this.journal = journal;
        this.family = family;
        this.run = run;
    }

    void begin(Sql sql, User user, RunRequest request, String code, String argumentJson) {
        sql.update(
                "insert into runs (id, family, session, dry_run, state, started_at, code, argument, owner) values (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                run,
                family,
                request.session(),
                request.dryRun(),
                RunState.RUNNING,
                System.currentTimeMillis(),
                seal(code),
                seal(argumentJson),
                user.name());
        gatheredBytes += 2 * ROW_BYTES;
    }

    Entry newEntry(Call call) {
        return new Entry(callCount.incrementAndGet(), call, null, System.currentTimeMillis());
    }

    synchronized void event(Event event) {
        int position = eventCount++;
        gather(sql ->
                sql.update("insert into events values (?, ?, ?, ?)", run, position, event.key(), event.epochMillis()));
        storeInTime();
    }

    /** A call that ended without being sent, or a read that got no result. */
    synchronized void note(Entry entry, CallState state, Optional<Failure> failure) {
        insert(entry, state, failure.map(StoredFailure::write).orElse(""), "", System.currentTimeMillis());
        storeInTime();
    }

    synchronized void noteResult(Entry entry, CallState state, ToolResult result) {
        String json = Json.write(result.raw());
        countForSavings(entry, json);
        insert(entry, state, "", json, System.currentTimeMillis());
        storeInTime();
    }

    /** Takes effect no later than the record of the call itself. */
    synchronized void spendApproval(Invocation call) {
        gather(sql -> sql.update("""
                update calls set decision = 'USED'
                where run in (select id from runs where family = ?) and state = 'PENDING' and digest = ? and occurrence = ?
                """, family, call.digest(), call.occurrence()));
    }

    /** Adds to what is stored with the next transaction. */
    synchronized void also(Consumer<Sql> statements) {
        gather(statements);
    }

    synchronized void markShown(long callId) {
        gather(sql -> sql.update("update calls set shown = 1 where id = ?", callId));
    }

    /** Returns only once the call is on disk, as one whose outcome is unknown. */
    synchronized void beforeWrite(Entry entry) {
        int gatheredBefore = gathered.size();
        insert(entry, CallState.UNKNOWN, "", "", null);
        try {
            journal.database().writeDurably(sql -> {
                // A node that was cut off from the database has lost the family's lock, and may not know it.
                if (!journal.latestRunId(sql, family).equals(Optional.of(run))) {
                    throw new IllegalStateException("it was not sent, because the run has been resumed elsewhere");
                }
                store(sql);
                return true;
            });
        } catch (RuntimeException e) {
            gathered.subList(gatheredBefore, gathered.size()).clear();
            throw e;
        }
        forgetGathered();
    }

    synchronized void afterWrite(Entry entry, CallState state, Optional<ToolResult> result, Optional<Failure> failure) {
        String resultJson = seal(result.map(answer -> Json.write(answer.raw())).orElse(""));
        countForSavings(entry, resultJson);
        String failureJson = seal(failure.map(StoredFailure::write).orElse(""));
        long now = System.currentTimeMillis();
        gather(sql -> sql.update(
                "update calls set state = ?, result = ?, failure = ?, ended_at = ? where run = ? and number = ?",
                state,
                resultJson,
                failureJson,
                now,
                run,
                entry.number()));
        var _ = transaction(_ -> true);
    }

    /** The result that one of this run's calls was given. */
    synchronized ToolResult resultOf(Entry entry) {
        String json = transaction(sql -> sql.first(
                        "select result from calls where run = ? and number = ?",
                        row -> row.getString(1),
                        run,
                        entry.number())
                .orElseThrow());
        return new ToolResult(Json.parse(journal.secrets().unseal(json)));
    }

    /** Stores what was gathered, and does more in the same transaction. */
    synchronized <T> T transaction(Function<Sql, T> more) {
        T result = journal.database().write(sql -> {
            store(sql);
            return more.apply(sql);
        });
        forgetGathered();
        return result;
    }

    /** The size of the arguments and results of the calls that were sent. */
    synchronized long toolChars() {
        return toolChars;
    }

    void end(Sql sql, RunState state, Optional<Failure> failure, OptionalInt index) {
        String message = journal.secrets().redact(failure.map(Failure::message).orElse(""));
        sql.update(
                "update runs set state = ?, error_code = ?, error_message = ?, result_index = ?, ended_at = ? where id = ?",
                state,
                failure.map(error -> error.code().name()).orElse(""),
                message.substring(0, Math.min(message.length(), 2000)),
                index.isPresent() ? index.getAsInt() : null,
                System.currentTimeMillis(),
                run);
        journal.prune(sql);
    }

    private void insert(Entry entry, CallState state, String failureJson, String resultJson, @Nullable Long endedAt) {
        Call call = entry.call();
        Invocation known = entry.invocation();
        @Nullable
        Object[] values = {
            run,
            entry.number(),
            call.key(),
            known == null
                    ? journal.secrets().redact(call.spelling())
                    : known.tool().path(),
            known == null ? "" : known.tool().exactPath(),
            known == null ? "" : known.digest(),
            known == null ? 0 : known.occurrence(),
            known != null && known.writes(),
            state,
            call.line(),
            entry.startedAt(),
            endedAt,
            seal(failureJson),
            seal(known == null ? call.argumentsJson() : Json.write(known.arguments())),
            seal(resultJson)
        };
        gather(sql -> sql.update("""
                insert into calls (run, number, event_key, tool, exact_tool, digest, occurrence, writes, state, line,
                                   started_at, ended_at, failure, arguments, result)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                """, values));
    }

    private String seal(String text) {
        gatheredBytes += text.getBytes(UTF_8).length;
        return journal.secrets().seal(text);
    }

    private void gather(Consumer<Sql> statement) {
        gathered.add(statement);
        gatheredBytes += ROW_BYTES;
    }

    private void countForSavings(Entry entry, String resultJson) {
        toolChars += entry.call().argumentsJson().length() + resultJson.length();
    }

    private void storeInTime() {
        if (gatheredBytes > MAX_GATHERED_BYTES) {
            var _ = transaction(_ -> true);
        } else if (!willStore) {
            willStore = true;
            SOON.execute(this::storeSoFar);
        }
    }

    private synchronized void storeSoFar() {
        willStore = false;
        try {
            if (!gathered.isEmpty()) {
                var _ = transaction(_ -> true);
            }
        } catch (StoreException e) {
            LOG.log(DEBUG, "the run's next transaction will try again", e);
        }
    }

    private void store(Sql sql) {
        gathered.forEach(statement -> statement.accept(sql));
        sql.update(
                "update families set bytes = bytes + ?, used_at = ? where id = ?",
                gatheredBytes,
                System.currentTimeMillis(),
                family);
    }

    /** Only after a commit: what a failed transaction held is tried again with the next. */
    private void forgetGathered() {
        gathered.clear();
        gatheredBytes = 0;
    }
}
