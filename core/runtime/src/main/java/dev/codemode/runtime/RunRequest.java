package dev.codemode.runtime;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.internal.Trace;
import dev.codemode.runtime.internal.gateway.UserScope;
import dev.codemode.runtime.internal.plans.PlainTask;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What to run, and how. Each {@code with} method returns a changed copy. */
public final class RunRequest {
    private final RunSpec spec;
    private final @Nullable Plan plan;
    private final @Nullable PlainTask task;
    private final @Nullable String toUndo;

    RunRequest(RunSpec spec) {
        this(spec, null, null, null);
    }

    private RunRequest(RunSpec spec, @Nullable Plan plan, @Nullable PlainTask task, @Nullable String toUndo) {
        this.spec = spec;
        this.plan = plan;
        this.task = task;
        this.toUndo = toUndo;
    }

    public static RunRequest of(String code) {
        return new RunRequest(RunSpec.of(code));
    }

    /** Carries on from an earlier run, with its code and argument unless others are given. */
    public static RunRequest resuming(String run) {
        return new RunRequest(RunSpec.resuming(run));
    }

    /** What {@link Runs#undo} runs. It takes no argument, session or key. */
    public static RunRequest undoing(String run) {
        return new RunRequest(RunSpec.of(""), null, null, run);
    }

    /** Has a model write the script, and repair it if need be. It is shown these servers, or all if none is named. */
    public static RunRequest ofTask(String task, List<String> servers) {
        return new RunRequest(RunSpec.of(""), null, new PlainTask(task, servers), null);
    }

    public static RunRequest of(Plan plan) {
        return of("").withPlan(plan);
    }

    public RunRequest withCode(String code) {
        return new RunRequest(spec.withCode(code));
    }

    /** The plan takes the place of the code. */
    public RunRequest withPlan(Plan plan) {
        return new RunRequest(spec.withCode(""), plan, null, null);
    }

    public RunRequest withArgument(JsonNode argument) {
        return with(spec.withArgument(argument));
    }

    public RunRequest withTimeoutMs(long timeoutMs) {
        return with(spec.withTimeoutMs(timeoutMs));
    }

    /** One line on what the script is for. It titles the run and its approvals, and a resume keeps it. */
    public RunRequest withIntent(String intent) {
        return with(spec.withIntent(intent));
    }

    /** For a resume: goes on with what the reads give now, even where writes that were made rest on their old answers. */
    public RunRequest withReread(boolean reread) {
        return with(spec.withReread(reread));
    }

    /** Names the history that the script sees as {@code $results}, and adds its result to. */
    public RunRequest withSession(String session) {
        return with(spec.withSession(session));
    }

    /** A dry run makes read-only calls, and lists the others without sending them. */
    public RunRequest withDryRun(boolean dryRun) {
        return with(spec.withDryRun(dryRun));
    }

    /**
     * Makes the request safe to send again: with a key that the journal knows, it resumes that run and repeats no
     * write. The code and the argument must then be the same.
     */
    public RunRequest withKey(String key) {
        return with(spec.withKey(key));
    }

    /** Names the request for {@link Runs#cancel}, since its run's id is known only from its reply. */
    public RunRequest withHandle(String handle) {
        return with(spec.withHandle(handle));
    }

    /** Continues a W3C trace, if the configuration has {@code telemetry}. The state may be empty. */
    public RunRequest withTrace(String traceparent, String tracestate) {
        Map<String, String> given = Map.of("traceparent", traceparent, "tracestate", tracestate);
        return with(spec.withTrace(
                Trace.of(name -> Optional.ofNullable(given.get(name)).filter(value -> !value.isEmpty()))));
    }

    public RunRequest withApprover(Approver approver) {
        return with(spec.withApprover(new ApproverPrompt(approver)));
    }

    /** Whom tools may ask questions, and tell of their progress. */
    public RunRequest withClient(Client client) {
        return with(spec.withClient(client));
    }

    RunReply runIn(UserScope scope) {
        if (toUndo != null) {
            return scope.undoer().undo(toUndo, spec);
        }
        if (plan != null) {
            return scope.plans().run(plan.graph(), spec);
        }
        return task == null ? scope.runner().run(spec) : scope.author().run(task, spec);
    }

    private RunRequest with(RunSpec changed) {
        return new RunRequest(changed, plan, task, toUndo);
    }
}
