package dev.codemode.runtime;

import dev.codemode.catalog.Client;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What to run, and how. Each {@code with} method returns a changed copy. */
public final class RunRequest {
    private @Nullable String code;
    private @Nullable String resume;
    private @Nullable JsonNode argument;
    private @Nullable Long timeoutMs;
    private String session = "default";
    private boolean dryRun;
    private Approver approver = Approver.NOBODY;

    private Client client = Client.NONE;

    private @Nullable Plan plan;
    private @Nullable Task task;
    private @Nullable String key;
    private Writer writer = Writer.CALLER;

    /** What a model is asked to write a script for. */
    record Task(String text, List<String> servers) {}

    /** Who wrote the code. The lines of the gateway's own mean nothing to the caller, and need no type check. */
    enum Writer {
        CALLER,
        PLAN,
        /** The same few lines whatever is asked for, which would be no use as a snippet. */
        GATEWAY
    }

    private RunRequest() {}

    public static RunRequest of(String code) {
        return new RunRequest().withCode(code);
    }

    /** Carries on from an earlier run, with its code and argument unless others are given. */
    public static RunRequest resuming(String run) {
        RunRequest request = new RunRequest();
        request.resume = run;
        return request;
    }

    /** Has a model write the script, and repair it if need be. It is shown these servers, or all if none is named. */
    public static RunRequest ofTask(String task, List<String> servers) {
        if (task.isBlank()) {
            throw new IllegalArgumentException("the task is empty");
        }
        RunRequest request = new RunRequest();
        request.task = new Task(task, List.copyOf(servers));
        return request;
    }

    public static RunRequest of(Plan plan) {
        return new RunRequest().withPlan(plan);
    }

    public RunRequest withCode(String code) {
        return withCode(code, Writer.CALLER);
    }

    /** The plan takes the place of the code. */
    public RunRequest withPlan(Plan plan) {
        RunRequest copy = withCode("");
        copy.plan = plan;
        return copy;
    }

    RunRequest withCode(String code, Writer writer) {
        RunRequest copy = copy();
        copy.code = code;
        copy.writer = writer;
        copy.plan = null;
        copy.task = null;
        return copy;
    }

    RunRequest withResume(String run) {
        RunRequest copy = copy();
        copy.resume = run;
        copy.key = null;
        return copy;
    }

    public RunRequest withArgument(JsonNode argument) {
        RunRequest copy = copy();
        copy.argument = argument;
        return copy;
    }

    public RunRequest withTimeoutMs(long timeoutMs) {
        if (timeoutMs < 1) {
            throw new IllegalArgumentException("the timeout must be at least 1 ms: " + timeoutMs);
        }
        RunRequest copy = copy();
        copy.timeoutMs = timeoutMs;
        return copy;
    }

    /** Names the history that the script sees as {@code $results}, and adds its result to. */
    public RunRequest withSession(String session) {
        if (session.isEmpty() || session.length() > 100) {
            throw new IllegalArgumentException("a session's name must have 1 to 100 characters");
        }
        RunRequest copy = copy();
        copy.session = session;
        return copy;
    }

    /** A dry run makes read-only calls, and lists the others without sending them. */
    public RunRequest withDryRun(boolean dryRun) {
        RunRequest copy = copy();
        copy.dryRun = dryRun;
        return copy;
    }

    /**
     * Makes the request safe to send again: with a key that the journal knows, it resumes that run and repeats no
     * write. The code and the argument must then be the same.
     */
    public RunRequest withKey(String key) {
        RunRequest copy = copy();
        copy.key = key;
        return copy;
    }

    public RunRequest withApprover(Approver approver) {
        RunRequest copy = copy();
        copy.approver = approver;
        return copy;
    }

    /** Whom tools may ask questions, and tell of their progress. */
    public RunRequest withClient(Client client) {
        RunRequest copy = copy();
        copy.client = client;
        return copy;
    }

    Optional<Plan> plan() {
        return Optional.ofNullable(plan);
    }

    Optional<String> key() {
        return Optional.ofNullable(key);
    }

    Optional<Task> task() {
        return Optional.ofNullable(task);
    }

    Writer writer() {
        return writer;
    }

    Client client() {
        return client;
    }

    @Nullable
    String code() {
        return code;
    }

    @Nullable
    String resume() {
        return resume;
    }

    @Nullable
    JsonNode argument() {
        return argument;
    }

    @Nullable
    Long timeoutMs() {
        return timeoutMs;
    }

    String session() {
        return session;
    }

    boolean dryRun() {
        return dryRun;
    }

    Approver approver() {
        return approver;
    }

    private RunRequest copy() {
        RunRequest copy = new RunRequest();
        copy.code = code;
        copy.resume = resume;
        copy.argument = argument;
        copy.timeoutMs = timeoutMs;
        copy.session = session;
        copy.dryRun = dryRun;
        copy.approver = approver;
        copy.client = client;
        copy.plan = plan;
        copy.task = task;
        copy.key = key;
        copy.writer = writer;
        return copy;
    }
}
