package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The queue of snippet calls, which a {@link Node} works off. A user has their own jobs, and an admin everybody's. A
 * job is described as {@code {job, state, snippet, priority, attempts, createdAt, dueAt?, user?, trigger?, run?,
 * error?}}.
 */
public final class Jobs {
    private final Services services;

    Jobs(Services services) {
        this.services = services;
    }

    /**
     * Returns once the job is on disk. Submitting with the same key again gives the same job. Throws {@link
     * IllegalArgumentException} for what is bound to fail.
     */
    public JsonNode submit(String snippet, JsonNode argument, JobOptions options, Optional<String> key) {
        String name = Json.text(new Snippets(services).describe(snippet).path("name"));
        try {
            new Runner(services).checkSizes(Snippets.request(name).withArgument(argument));
            var _ = new RunSnippets(services, Map.of()).prepare(name, Json.write(argument));
        } catch (Refusal e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        return add(
                services,
                new JobQueue.Order(
                        services.user(),
                        name,
                        argument,
                        options,
                        key.map(own -> "key\n" + name + "\n" + own)
                                .orElseGet(() -> UUID.randomUUID().toString()),
                        "",
                        0));
    }

    /** An array of the latest, newest first. */
    public JsonNode list(Optional<String> state, int limit) {
        List<String> states =
                Stream.of(Job.State.values()).map(Job.State::toString).toList();
        if (state.isPresent() && !states.contains(state.get())) {
            throw new IllegalArgumentException("a job's state is one of " + String.join(", ", states));
        }
        User user = services.user();
        String wanted = state.orElse("").toUpperCase(Locale.ROOT);
        List<Job> jobs = services.database()
                .read(sql -> sql.list(
                        Job.SELECT
                                + "where (? = 1 or owner = ?) and (? = '' or state = ?) order by sequence desc limit ?",
                        Job::read,
                        user.isAdmin(),
                        user.name(),
                        wanted,
                        wanted,
                        limit));
        return Json.array().addAll(jobs.stream().map(Job::toJson).toList());
    }

    /** How many there are in each state. */
    public Map<String, Long> counts() {
        Map<String, Long> counts = new LinkedHashMap<>();
        Stream.of(Job.State.values()).forEach(state -> counts.put(state.toString(), 0L));
        services.database()
                .read(sql -> sql.list(
                        "select state, count(*) from jobs where ? = 1 or owner = ? group by state",
                        row -> Map.entry(Job.State.valueOf(row.getString(1)), row.getLong(2)),
                        services.user().isAdmin(),
                        services.user().name()))
                .forEach(count -> counts.put(count.getKey().toString(), count.getValue()));
        return counts;
    }

    /** With its {@code arg}, and the {@code reply} of its latest attempt. */
    public JsonNode show(String id) {
        return services.secrets().redact(services.database().<JsonNode>read(sql -> {
            JobQueue queue = new JobQueue(services, sql);
            Job job = find(queue, id);
            ObjectNode shown = job.toJson().set("arg", Json.parse(queue.argumentJson(job)));
            String reply = queue.replyJson(job);
            return reply.isEmpty() ? shown : shown.set("reply", Json.parse(reply));
        }));
    }

    /** One that is running stops within a second, on whichever node. The writes that it has made stay made. */
    public JsonNode cancel(String id) {
        return change(id, (queue, job) -> {
            if (job.state().hasEnded() && job.state() != Job.State.CANCELLED) {
                throw new IllegalArgumentException(id + " has ended already: it is " + job.state());
            }
            queue.set(job, Job.State.CANCELLED);
        });
    }

    /** Queues a job again that ended without success. It resumes, so no write is made twice. */
    public JsonNode retry(String id) {
        return change(id, (queue, job) -> {
            if (!job.state().hasEnded() || job.state() == Job.State.DONE) {
                throw new IllegalArgumentException(id + " is " + job.state() + ", and needs no retry");
            }
            if (job.errorCode().equals(ErrorCode.CHANGED_WRITE.name())) {
                queue.sql()
                        .update(
                                "update calls set shown = 1 where run in (select id from runs where family = ?)",
                                job.chain());
            }
            queue.sql().update("update jobs set failures = 0, losses = 0 where id = ?", id);
            queue.revive(job);
        });
    }

    static JsonNode add(Services services, JobQueue.Order order) {
        Job job = services.database().writeDurably(sql -> new JobQueue(services, sql).add(order));
        services.foundation().statistics().jobQueued();
        return job.toJson();
    }

    private JsonNode change(String id, BiConsumer<JobQueue, Job> change) {
        return services.database().writeDurably(sql -> {
            JobQueue queue = new JobQueue(services, sql);
            change.accept(queue, find(queue, id));
            return find(queue, id).toJson();
        });
    }

    private Job find(JobQueue queue, String id) {
        return queue.find(id)
                .filter(job -> services.user().maySee(job.user().name()))
                .orElseThrow(() -> new NotFoundException("there is no job " + id));
    }
}
