package dev.codemode.runtime.internal.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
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
    /** What a row takes beside its long texts. */
    static final int ROW_BYTES = 300;

    private static final int MAX_MESSAGE_CHARS = 2000;
    private static final int MAX_HINT_CHARS = 8000;
    private static final String LATEST_RUN = "select id from runs where family = ? order by sequence desc limit 1";

    /** Nothing was asked of a tool, or of a person, for these. */
    private static final Set<CallState> UNAUDITED = EnumSet.of(CallState.REUSED, CallState.HELD, CallState.CHANGED);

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
        batch.add(sql -> hasEnded.get()
                ? 0
                : store(
                        sql,
                        "insert into slow_reads values (?, ?, ?, ?, ?, ?)",
                        run,
                        entry.number(),
                        read.tool().path(),
                        entry.call().line(),
                        entry.startedAt(),
                        seal(Json.write(read.arguments()))));
        batch.storeSoon();
        return () -> hasEnded.set(true);
    }

    /** A call that ended without being sent, or a read that got no result. */
    public void note(Entry entry, CallState state, Optional<Failure> failure) {
        batch.add(insert(entry, state, failure, Optional.empty(), clock.millis()));
        batch.storeInTime(ROW_BYTES + entry.call().argumentsJson().length());
    }

    public void noteResult(Entry entry, CallState state, ToolResult result, int aboutChars) {
        batch.add(insert(entry, state, Optional.empty(), Optional.of(result), clock.millis()));
        batch.storeInTime(ROW_BYTES + count(entry, aboutChars));
    }

    /** A read that the script did not get, and that so saved no tokens. */
    public void noteSideRead(Entry entry, CallState state, ToolResult result) {
        batch.add(insert(entry, state, Optional.empty(), Optional.of(result), clock.millis()));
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
                insert(entry, CallState.UNKNOWN, Optional.empty(), Optional.empty(), null),
                sql -> sql.listAfterCommit(LATEST_RUN, row -> row.getString(1), chain));
        // A node that was cut off from the database has lost the chain's lock, and may not know it.
        if (!latest.equals(List.of(run))) {
            String why = "it was not sent, because the run has been resumed elsewhere";
            afterWrite(entry, CallState.FAILED, Optional.empty(), Optional.of(new Failure(ErrorCode.INTERNAL, why)));
            throw new IllegalStateException(why);
        }
    }

    public void afterWrite(Entry entry, CallState state, Optional<ToolResult> result, Optional<Failure> failure) {
        String resultJson = jsonOf(result);
        long now = clock.millis();
        var _ = count(entry, resultJson.length());
        batch.add(sql -> store(
                sql,
                "update calls set state = ?, result = ?, failure = ?, ended_at = ?, instance = ? where run = ? and number = ?",
                state,
                resultJson,
                textOf(failure),
                now,
                entry.instance(),
                run,
                entry.number()));
        also(sql -> AuditEntry.setOutcome(sql, entry.startedAt(), run + "/" + entry.number(), state.name()));
        var _ = transaction(_ -> true);
    }

    /** The result that one of this run's calls was given. */
    public ToolResult resultOf(Entry entry) {
        String json = transaction(sql -> sql.first(
                        "select result from calls where run = ? and number = ?",
                        row -> row.getString(1),
                        run,
                        entry.number())
                .orElseThrow());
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

    private JournalBatch.Change insert(
            Entry entry,
            CallState state,
            Optional<Failure> failure,
            Optional<ToolResult> result,
            @Nullable Long endedAt) {
        Call call = entry.call();
        ResolvedCall known = entry.resolved();
        return sql -> {
            String arguments = known == null ? call.argumentsJson() : Json.write(known.arguments());
            if (known != null && !UNAUDITED.contains(state)) {
                audit(
                        sql,
                        entry,
                        known,
                        failure.filter(why -> why.code() == ErrorCode.DENIED).isPresent() ? "DENIED" : state.name(),
                        arguments);
            }
            return store(
                    sql,
                    """
                insert into calls (run, number, event_key, tool, exact_tool, digest, occurrence, writes, state, line,
                    started_at, ended_at, failure, arguments, result, instance, reuses)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                """,
                    run,
                    entry.number(),
                    call.key(),
                    known == null
                            ? secrets.redact(call.spelling())
                            : known.tool().path(),
                    known == null ? "" : known.tool().exactPath(),
                    known == null ? "" : known.digest(),
                    known == null ? 0 : known.occurrence(),
                    known != null && known.writes(),
                    state,
                    call.line(),
                    entry.startedAt(),
                    endedAt,
                    textOf(failure),
                    seal(arguments),
                    jsonOf(result),
                    entry.instance(),
                    entry.reuses());
        };
    }

    private void audit(Sql sql, Entry entry, ResolvedCall call, String outcome, String arguments) {
        new AuditEntry(
                        entry.startedAt(),
                        run + "/" + entry.number(),
                        owner,
                        call.writes() ? AuditEntry.Event.WRITE : AuditEntry.Event.READ,
                        call.tool().exactPath(),
                        outcome,
                        run,
                        owner,
                        secrets.redact(arguments))
                .addTo(sql);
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

    static long store(Sql sql, String statement, @Nullable Object... values) {
        sql.queue(statement, values);
        long bytes = ROW_BYTES;
        for (Object value : values) {
            bytes += value instanceof String text && text.length() > ROW_BYTES ? text.getBytes(UTF_8).length : 0;
        }
        return bytes;
    }

    private String jsonOf(Optional<ToolResult> result) {
        return result.map(answer -> seal(Json.write(answer.raw()))).orElse("");
    }

    private String textOf(Optional<Failure> failure) {
        return failure.map(known -> seal(StoredFailure.write(known))).orElse("");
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
