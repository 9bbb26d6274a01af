package dev.codemode.runtime.internal.journal;

import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Event;
import dev.codemode.sandbox.Script;
import dev.codemode.store.Database;
import dev.codemode.store.Locks;
import dev.codemode.store.Sql;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** The stored runs, grouped in chains: looking them up, and giving a new one its place. */
public record Journal(Database database, Secrets secrets, JournalPruner pruner, InstantSource clock) {
    /** Others take a chain's lock for an instant, to see whether it is free. */
    private static final Duration LOCK_PATIENCE = Duration.ofMillis(50);

    public static RequestException noSuchRun(String run) {
        return RequestException.notFound("there is no run " + run + " in the journal");
    }

    /** Whether any process is at work on a run in this database. */
    public static boolean hasRunUnderWay(Database database) {
        return database
                .read(sql -> sql.list("select family from runs where state = 'RUNNING'", row -> row.getString(1)))
                .stream()
                .anyMatch(database.locks()::isHeld);
    }

    /** The right to run in the chain, or nothing if a run of it is under way. */
    public Optional<Locks.Held> lock(String chain) throws InterruptedException {
        return database.locks().lock(chain, LOCK_PATIENCE);
    }

    /** Refuses a new chain of this user's if there is no room for it. Returns how many results the session has had. */
    public int admit(String owner, String session) throws Refusal {
        Map.Entry<Integer, Long> found = database.peek(sql -> sql.first(
                        "select (select size from sessions where name = ?), (select sum(journal_bytes) from owner_usage where owner = ?)",
                        row -> Map.entry(row.getInt(1), row.getLong(2)),
                        session,
                        owner))
                .orElseThrow();
        pruner.admit(found.getValue());
        return found.getKey();
    }

    /** Opens the first run of a chain. One that has a key is kept until it is too old, however full the journal is. */
    public OpenRun start(RunChain chain, NewRun run, boolean hasKey) {
        RunLog log = newLog(chain, run);
        log.beginChain(chain, run, hasKey);
        return new OpenRun(run, chain, log, ChainRecord.EMPTY);
    }

    /** Opens a further run of a chain. */
    public OpenRun resume(RunChain chain, NewRun run) {
        RunLog log = newLog(chain, run);
        log.beginResume(run);
        return new OpenRun(run, chain, log, log.transaction(sql -> {
            // A run that a stale read stopped never started its script, so the one before it is carried on.
            StoredRun latest = sql.first(
                            "select id from runs where family = ? and id <> ? and error_code <> ? order by sequence desc limit 1",
                            row -> row.getString(1),
                            chain.id(),
                            run.id(),
                            ErrorCode.STALE_READ)
                    .flatMap(id -> run(sql, id))
                    .orElseThrow();
            return ChainRecord.load(sql, secrets, chain.id(), latest, run);
        }));
    }

    public Optional<RunChain> chainOf(String run) {
        return database.peek(sql -> chainOf(sql, run));
    }

    static Optional<RunChain> chainOf(Sql sql, String run) {
        return sql.first(
                "select families.* from families join runs on family = families.id where runs.id = ?",
                row -> new RunChain(
                        row.getString("id"),
                        new Script.Origin(
                                row.getLong("seed"),
                                row.getLong("epoch_millis"),
                                row.getString("time_zone"),
                                row.getInt("history_size")),
                        row.getString("history_session"),
                        row.getString("owner")),
                run);
    }

    public Optional<StoredRun> run(String id) {
        return database.peek(sql -> run(sql, id));
    }

    public Optional<StoredRun> latestRun(RunChain chain) {
        return database.read(sql -> RunLog.latestRunId(sql, chain.id()).flatMap(id -> run(sql, id)));
    }

    /** Nothing if the journal has dropped the run. */
    public Optional<Recording> recording(String run) {
        return database.read(sql -> chainOf(sql, run)
                .map(chain -> new Recording(
                        chain,
                        run(sql, run).orElseThrow(),
                        sql.list(
                                "select key, epoch_millis from events where run = ? order by position",
                                row -> new Event(row.getString(1), row.getLong(2)),
                                run),
                        PastCall.inChain(sql, chain.id()).stream()
                                .filter(call -> call.run().equals(run) && call.isScripts())
                                .toList())));
    }

    /** Counts something that is stored elsewhere, and goes when the chain does, towards the journal's size. */
    public static void addBytes(Sql sql, String chain, long bytes) {
        sql.queue("update families set bytes = bytes + ? where id = ?", bytes, chain);
    }

    /** For a chain whose key something else now answers for, so that it may be dropped for space. */
    public static void releaseKey(Sql sql, String chain) {
        sql.queue("update families set keyed = 0 where id = ?", chain);
    }

    /** After this, no write of the chain is held back for differing from an earlier one. */
    public static void acceptChangedWrites(Sql sql, String chain) {
        sql.update(
                "update calls set shown = 2 where writes = 1 and run in (select id from runs where family = ?)", chain);
    }

    /** After this, the chain goes ahead on the old answers of the reads that have stopped it. */
    public static void acceptStaleReads(Sql sql, String chain) {
        sql.update(
                "update calls set shown = 2 where writes = 0 and shown = 1 and run in (select id from runs where family = ?)",
                chain);
    }

    private Optional<StoredRun> run(Sql sql, String id) {
        return sql.first(
                "select id, session, code, argument, intent, dry_run, state, result_index from runs where id = ?",
                row -> new StoredRun(
                        row.getString("id"),
                        row.getString("session"),
                        secrets.unseal(row.getString("code")),
                        secrets.unseal(row.getString("argument")),
                        row.getString("intent"),
                        row.getBoolean("dry_run"),
                        RunState.valueOf(row.getString("state")),
                        row.has("result_index") ? OptionalInt.of(row.getInt("result_index")) : OptionalInt.empty()),
                id);
    }

    private RunLog newLog(RunChain chain, NewRun run) {
        return new RunLog(database, secrets, pruner, clock, chain, run.id());
    }
}
