package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.Script;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;

/** The stored runs, grouped in chains: a run and its resumes. */
record Journal(Database database, Secrets secrets, Settings.Retention retention) {
    private static final Lazy<SecureRandom> RANDOM = new Lazy<>(SecureRandom::new);
    private static final int ID_CHARS = 8;
    private static final int KEYED_ID_CHARS = 20;

    /** Each run adds one chain, so dropping more than one keeps up without making any run wait long. */
    private static final int DROPS_PER_RUN = 200;

    /** What a chain's runs all start from. The history is that of the session which the first run was in. */
    record RunChain(String id, Script.Origin origin, String historySession, String owner) {}

    /** The argument is JSON, or empty. */
    record StoredRun(String id, String code, String argumentJson, RunState state) {}

    static String newRunId() {
        StringBuilder id = new StringBuilder("r_");
        RANDOM.get()
                .ints(ID_CHARS, 0, Character.MAX_RADIX)
                .forEach(digit -> id.append(Character.forDigit(digit, Character.MAX_RADIX)));
        return id.toString();
    }

    /** The id of the first run that a user makes with this key. */
    static String runIdFor(User user, String key) {
        return "r_" + Json.digest(user.qualify(key)).substring(0, KEYED_ID_CHARS);
    }

    static long newSeed() {
        return RANDOM.get().nextLong();
    }

    void addChain(Sql sql, RunChain chain) {
        Script.Origin origin = chain.origin();
        sql.update(
                "insert into families values (?, ?, ?, ?, ?, ?, 0, ?)",
                chain.id(),
                origin.seed(),
                origin.epochMillis(),
                origin.timeZone(),
                chain.historySession(),
                origin.historySize(),
                origin.epochMillis());
    }

    Optional<RunChain> chainOf(Sql sql, String run) {
        return sql.first(
                "select families.*, owner from families join runs on family = families.id where runs.id = ?",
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

    Optional<StoredRun> run(Sql sql, String id) {
        return sql.first(
                "select id, code, argument, state from runs where id = ?",
                row -> new StoredRun(
                        row.getString("id"),
                        secrets.unseal(row.getString("code")),
                        secrets.unseal(row.getString("argument")),
                        RunState.valueOf(row.getString("state"))),
                id);
    }

    Optional<StoredRun> latestRun(Sql sql, RunChain chain) {
        return latestRunId(sql, chain.id()).flatMap(id -> run(sql, id));
    }

    Optional<String> latestRunId(Sql sql, String chain) {
        return sql.first(
                "select id from runs where family = ? order by sequence desc limit 1", row -> row.getString(1), chain);
    }

    /**
     * Drops the chains that are too old, then the least recently used until the rest fit. Never one that is running,
     * or that of a job which may be tried again, and would then repeat its writes.
     */
    void prune(Sql sql) {
        long oldest = System.currentTimeMillis() - retention.journalAge().toMillis();
        if (!isOverfull(sql) && sql.number("select min(used_at) from families") >= oldest) {
            return;
        }
        record Candidate(String id, long usedAt) {}
        List<Candidate> candidates =
                sql.list("""
                select id, used_at from families
                where not exists (select 1 from jobs where family = families.id and state <> 'DONE' and (ended_at is null or ended_at >= ?))
                order by used_at limit ?
                """, row -> new Candidate(row.getString(1), row.getLong(2)), oldest, DROPS_PER_RUN);
        for (Candidate chain : candidates) {
            if ((chain.usedAt() < oldest || isOverfull(sql))
                    && !database.locks().isHeld(chain.id())) {
                sql.update("delete from jobs where family = ?", chain.id());
                sql.update("delete from families where id = ?", chain.id());
            }
        }
    }

    private boolean isOverfull(Sql sql) {
        return sql.number("select bytes from usage where name = 'journal'") > retention.journalBytes();
    }
}
