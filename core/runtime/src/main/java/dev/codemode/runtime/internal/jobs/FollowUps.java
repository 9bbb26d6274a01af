package dev.codemode.runtime.internal.jobs;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.RequestException;
import dev.codemode.runtime.internal.run.FinishedRun;
import dev.codemode.runtime.internal.run.RunListener;
import dev.codemode.runtime.internal.settings.Trigger;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Outcome;
import dev.codemode.snippets.Library;
import dev.codemode.store.Sql;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Queues the jobs that are to follow a public snippet's completion, once for a chain however often it is resumed. */
public record FollowUps(JobQueue queue, List<Trigger> triggers) implements RunListener {
    private static final System.Logger LOG = System.getLogger(FollowUps.class.getName());

    /** A job that fails may yet be tried again, and says for itself when it has failed for good. */
    @Override
    public void onEnd(Sql sql, FinishedRun finished) {
        if (finished.run().dryRun() || triggers.isEmpty()) {
            return;
        }
        String chain = finished.chain().id();
        for (FinishedRun.UsedSnippet used : finished.snippets()) {
            Outcome.SnippetUse use = used.use();
            if (used.entry().snippet().isPublic()
                    && (use.returned() || queue.ofChain(sql, chain).isEmpty())) {
                queue(
                        sql,
                        chain,
                        use.name(),
                        use.returned(),
                        argumentAfter(use).put("run", finished.run().id()));
            }
        }
    }

    /** For a job that has failed for good, in this run. */
    void afterFailure(Sql sql, Job job, String run, ErrorCode code, String message) {
        boolean isPrivate = !job.user().isLocal()
                && new Library(sql, job.user().name()).find(job.snippet()).isPresent()
                && new Library(sql).find(job.snippet()).isEmpty();
        // Why a private snippet failed is for its owner alone.
        new FollowUps(
                        queue,
                        triggers.stream()
                                .filter(trigger -> !isPrivate
                                        || trigger.user()
                                                .name()
                                                .equals(job.user().name()))
                                .toList())
                .queue(
                        sql,
                        job.chain(),
                        job.snippet(),
                        false,
                        error(code.name(), message).put("run", run));
    }

    private void queue(Sql sql, String chain, String snippet, boolean succeeded, JsonNode given) {
        Library library = new Library(sql);
        for (Trigger trigger : triggers) {
            if (trigger.cause() instanceof Trigger.After after
                    && library.keyOf(after.snippet()).equals(library.keyOf(snippet))
                    && (succeeded ? after.onSuccess() : after.onFailure())
                    && !TriggerPauses.isPaused(sql, trigger)) {
                int depth = queue.ofChain(sql, chain).map(Job::depth).orElse(0) + 1;
                try {
                    queue.add(sql, JobOrder.of(trigger, given, chain + " " + succeeded, depth));
                } catch (RequestException e) {
                    LOG.log(WARNING, "the trigger {0} did not fire: {1}", trigger.name(), e.getMessage());
                }
            }
        }
    }

    private static ObjectNode argumentAfter(Outcome.SnippetUse use) {
        if (!use.returned()) {
            return error(use.errorCode(), use.errorMessage());
        }
        return use.resultJson().isEmpty() ? Json.object() : Json.object().set("result", Json.parse(use.resultJson()));
    }

    private static ObjectNode error(String code, String message) {
        return Json.object().set("error", Json.object().put("code", code).put("message", message));
    }
}
