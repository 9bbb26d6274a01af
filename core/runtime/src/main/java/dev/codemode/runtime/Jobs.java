package dev.codemode.runtime;

import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * The queue of snippet calls, which a {@link Node} works off. A user has their own jobs, and an admin everybody's. A
 * job is described as {@code {job, state, snippet, priority, attempts, createdAt, dueAt?, user?, trigger?, run?,
 * error?}}.
 */
public final class Jobs {
    private final UserAccess access;

    Jobs(UserAccess access) {
        this.access = access;
    }

    /**
     * Returns once the job is on disk. Submitting with the same key again gives the same job. Throws {@link
     * IllegalArgumentException} for what is bound to fail.
     */
    public JsonNode submit(String snippet, JsonNode argument, JobOptions options, Optional<String> key) {
        return access.get(scope -> scope.jobs().submit(snippet, argument, options.settings(), key));
    }

    /** An array of the latest, newest first. */
    public JsonNode list(Optional<String> state, int limit) {
        return find(state, "", "", limit);
    }

    /**
     * Like {@link #list}, with conditions that may be empty.
     *
     * @param query a part of a job's id, snippet, trigger, user or error code
     * @param before the job that the page before ended with
     */
    public JsonNode find(Optional<String> state, String query, String before, int limit) {
        return access.get(scope -> scope.jobs().list(state, query, before, limit));
    }

    /** How many there are in each state. */
    public Map<String, Long> counts() {
        return access.get(scope -> scope.jobs().counts());
    }

    /** With its {@code arg}, and the {@code reply} of its latest attempt. */
    public JsonNode show(String id) {
        return access.get(scope -> scope.jobs().show(id));
    }

    /** One that is running stops within a second, on whichever node. The writes that it has made stay made. */
    public JsonNode cancel(String id) {
        return access.get(scope -> scope.jobs().cancel(id));
    }

    /** Queues a job again that ended without success. It resumes, so no write is made twice. */
    public JsonNode retry(String id) {
        return access.get(scope -> scope.jobs().retry(id));
    }
}
