package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.store.Alarms;
import dev.codemode.store.Sql;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import tools.jackson.databind.JsonNode;

/** The stored jobs, within one transaction. Each that is queued has an alarm, set in the same transaction. */
record JobQueue(Services services, Sql sql) {
    static final String ALARM = "job";

    /** Triggers that set each other off through scripts cannot be seen in the configuration. */
    private static final int MAX_DEPTH = 8;

    private static final int ID_CHARS = 20;

    /**
     * What is to be queued.
     *
     * @param key the same for orders that are to make only one job between them
     */
    record Order(
            User user, String snippet, JsonNode argument, JobOptions options, String key, String trigger, int depth) {

        static Order of(Trigger trigger, JsonNode given, String occasion, int depth) {
            return new Order(
                    trigger.user(),
                    trigger.snippet(),
                    trigger.argumentWith(given),
                    trigger.options(),
                    trigger.name() + "\n" + occasion,
                    trigger.name(),
                    depth);
        }

        String id() {
            return "j_" + Json.digest(user.qualify(key)).substring(0, ID_CHARS);
        }
    }

    Optional<Job> find(String id) {
        return sql.first(Job.SELECT + "where id = ?", Job::read, id);
    }

    Optional<Job> ofChain(String chain) {
        return sql.first(Job.SELECT + "where family = ?", Job::read, chain);
    }

    String argumentJson(Job job) {
        return text("select argument from jobs where id = ?", job);
    }

    /** Empty until an attempt has ended. */
    String replyJson(Job job) {
        return text("select reply from jobs where id = ?", job);
    }

    /** Returns the job, which may be one that an earlier order with the same key made. */
    Job add(Order order) {
        Optional<Job> earlier = find(order.id());
        if (earlier.isPresent()) {
            return earlier.get();
        }
        int maxQueued = services.settings().queue().maxQueued();
        if (sql.number(
                        "select count(*) from jobs where state = 'QUEUED' and owner = ?",
                        order.user().name())
                >= maxQueued) {
            throw new QueueFullException("%d jobs are queued already (jobs.maxQueued)".formatted(maxQueued));
        }
        if (order.depth() > MAX_DEPTH) {
            throw new QueueFullException("over %d jobs have set each other off in a row".formatted(MAX_DEPTH));
        }
        long now = System.currentTimeMillis();
        sql.update(
                "delete from jobs where ended_at < ?",
                now - services.settings().retention().journalAge().toMillis());
        JobOptions options = order.options();
        sql.update(
                """
                insert into jobs (id, family, owner, role, snippet, trigger_name, depth, priority, retries, backoff_ms,
                                  state, created_at, due_at, argument)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 'QUEUED', ?, ?, ?)
                """,
                order.id(),
                Journal.runIdFor(order.user(), order.id()),
                order.user().name(),
                order.user().role(),
                order.snippet(),
                order.trigger(),
                order.depth(),
                options.priority(),
                options.retries(),
                options.backoffMs(),
                now,
                now + options.delayMs(),
                services.secrets().seal(Json.write(order.argument())));
        Job job = find(order.id()).orElseThrow();
        setAlarm(job, job.dueAt());
        return job;
    }

    /** Queues a job that is not queued, to be run at once. */
    void revive(Job job) {
        Instant now = Instant.now();
        putOff(job, now);
        setAlarm(job, now);
    }

    /** For a job whose alarm will ring again. */
    void putOff(Job job, Instant until) {
        sql.update(
                "update jobs set state = 'QUEUED', due_at = ?, ended_at = null where id = ?",
                until.toEpochMilli(),
                job.id());
    }

    void set(Job job, Job.State state) {
        sql.update(
                "update jobs set state = ?, ended_at = ? where id = ?",
                state,
                state.hasEnded() ? System.currentTimeMillis() : null,
                job.id());
    }

    static String jobOf(String alarm) {
        return alarm.substring(0, alarm.indexOf('/'));
    }

    /** A new one each time, since the last may be just about to be removed. One too many does no harm. */
    private void setAlarm(Job job, Instant time) {
        Alarms.set(
                sql,
                new Alarms.Alarm(
                        ALARM,
                        job.id() + "/" + UUID.randomUUID(),
                        time,
                        job.options().priority()));
    }

    private String text(String query, Job job) {
        return services.secrets()
                .unseal(sql.first(query, row -> row.getString(1), job.id()).orElseThrow());
    }
}
