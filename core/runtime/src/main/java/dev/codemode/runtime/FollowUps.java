package dev.codemode.runtime;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.Outcome;
import dev.codemode.store.Sql;
import tools.jackson.databind.node.ObjectNode;

/** Queues the jobs that are to follow a public snippet's completion, once for a chain however often it is resumed. */
record FollowUps(Services services, Sql sql, String chain, String run) {
    private static final System.Logger LOG = System.getLogger(FollowUps.class.getName());

    /** A job that fails may yet be tried again, and says for itself when it has failed for good. */
    void after(Outcome.SnippetUse use) {
        if (use.returned()) {
            ObjectNode given = Json.object();
            queue(
                    use.name(),
                    true,
                    use.resultJson().isEmpty() ? given : given.set("result", Json.parse(use.resultJson())));
        } else if (new JobQueue(services, sql).ofChain(chain).isEmpty()) {
            afterFailure(use.name(), use.errorCode(), use.errorMessage());
        }
    }

    void afterFailure(String snippet, String code, String message) {
        queue(
                snippet,
                false,
                Json.object().set("error", Json.object().put("code", code).put("message", message)));
    }

    private void queue(String snippet, boolean succeeded, ObjectNode given) {
        JobQueue queue = new JobQueue(services, sql);
        for (Trigger trigger : services.settings().queue().triggers()) {
            if (trigger.follows(snippet)
                    && trigger.cause() instanceof Trigger.After after
                    && (succeeded ? after.onSuccess() : after.onFailure())
                    && !Triggers.isPaused(sql, trigger)) {
                int depth = queue.ofChain(chain).map(Job::depth).orElse(0) + 1;
                try {
                    queue.add(JobQueue.Order.of(trigger, given.put("run", run), chain + " " + succeeded, depth));
                } catch (QueueFullException e) {
                    LOG.log(WARNING, "the trigger {0} did not fire: {1}", trigger.name(), e.getMessage());
                }
            }
        }
    }
}
