package dev.codemode.runtime.internal.jobs;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.run.RequestLimits;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.run.SnippetCalls;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.JobSettings;
import dev.codemode.runtime.internal.tools.SnippetIndex;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.store.Database;
import dev.codemode.store.Sql;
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

/** The jobs that one user may see and steer: their own, or as an admin everybody's. */
public record UserJobs(
        Database database,
        JobQueue queue,
        SnippetIndex snippetIndex,
        RequestLimits limits,
        SnippetCalls snippetCalls,
        Secrets secrets,
        Identity user) {
    /** Refuses what is bound to fail, rather than queueing it. */
    public JsonNode submit(String snippet, JsonNode argument, JobSettings options, Optional<String> key) {
        String name = snippetIndex.contents().require(snippet).nameAsCalled(snippet);
        try {
            limits.check(RunSpec.ofSnippet(name).withArgument(argument));
            snippetCalls.check(name, argument);
        } catch (Refusal e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        String orderKey = key.map(own -> "key\n" + name + "\n" + own)
                .orElseGet(() -> UUID.randomUUID().toString());
        return queue.submit(new JobOrder(user, name, argument, options, orderKey, "", 0))
                .toJson();
    }

    /** An empty text sets no condition. */
    public JsonNode list(Optional<String> state, String query, String before, int limit) {
        List<String> states =
                Stream.of(Job.State.values()).map(Job.State::toString).toList();
        if (state.isPresent() && !states.contains(state.get())) {
            throw new IllegalArgumentException("a job's state is one of " + String.join(", ", states));
        }

        String wanted = state.orElse("").toUpperCase(Locale.ROOT);
        List<Job> jobs = database.read(sql -> sql.list(
                Job.SELECT + """
                        where (? = 1 or owner = ?) and (? = '' or state = ?)
                            and (id || ' ' || snippet || ' ' || trigger_name || ' ' || owner || ' ' || error_code) %s ? escape '!'
                            and (? = '' or sequence < (select sequence from jobs where id = ?))
                        order by sequence desc limit ?
                        """.formatted(sql.likeInAnyCase()),
                Job::read,
                user.isAdmin(),
                user.name(),
                wanted,
                wanted,
                "%" + Sql.literalPattern(query) + "%",
                before,
                before,
                limit));
        return Json.array().addAll(jobs.stream().map(Job::toJson).toList());
    }

    public Map<String, Long> counts() {
        Map<String, Long> counts = new LinkedHashMap<>();
        Stream.of(Job.State.values()).forEach(state -> counts.put(state.toString(), 0L));
        database.read(sql -> sql.list(
                        "select state, count(*) from jobs where ? = 1 or owner = ? group by state",
                        row -> Map.entry(Job.State.valueOf(row.getString(1)), row.getLong(2)),
                        user.isAdmin(),
                        user.name()))
                .forEach(count -> counts.put(count.getKey().toString(), count.getValue()));
        return counts;
    }

    public JsonNode show(String id) {
        return secrets.redact(database.<JsonNode>read(sql -> {
            Job job = find(sql, id);
            ObjectNode shown = job.toJson().set("arg", Json.parse(queue.argumentJson(sql, job)));
            String reply = queue.replyJson(sql, job);
            return reply.isEmpty() ? shown : shown.set("reply", Json.parse(reply));
        }));
    }

    public JsonNode cancel(String id) {
        return change(id, (sql, job) -> {
            if (job.state().hasEnded() && job.state() != Job.State.CANCELLED) {
                throw new IllegalArgumentException(id + " has ended already: it is " + job.state());
            }
            queue.set(sql, job, Job.State.CANCELLED);
        });
    }

    /** Returns false if it has ended already. */
    public boolean cancelIfOpen(String id) {
        boolean isOpen = !database.read(sql -> find(sql, id)).state().hasEnded();
        if (isOpen) {
            var _ = cancel(id);
        }
        return isOpen;
    }

    public JsonNode retry(String id) {
        return change(id, (sql, job) -> {
            if (!job.state().hasEnded() || job.state() == Job.State.DONE) {
                throw new IllegalArgumentException(id + " is " + job.state() + ", and needs no retry");
            }
            if (job.errorCode().equals(ErrorCode.CHANGED_WRITE.name())) {
                Journal.acceptChangedWrites(sql, job.chain());
            }
            if (job.errorCode().equals(ErrorCode.STALE_READ.name())) {
                Journal.acceptStaleReads(sql, job.chain());
            }
            sql.update("update jobs set failures = 0, losses = 0 where id = ?", id);
            queue.revive(sql, job);
        });
    }

    private JsonNode change(String id, BiConsumer<Sql, Job> change) {
        return database.commitDurably(sql -> {
            sql.lock(find(sql, id).chain());
            change.accept(sql, find(sql, id));
            return find(sql, id).toJson();
        });
    }

    private Job find(Sql sql, String id) {
        return queue.find(sql, id)
                .filter(job -> user.maySee(job.user().name()))
                .orElseThrow(() -> RequestException.notFound("there is no job " + id));
    }
}
