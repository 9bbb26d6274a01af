package dev.codemode.runtime.internal.run;

import static java.lang.System.Logger.Level.ERROR;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.RunIds;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.storage.Mailbox;
import dev.codemode.runtime.internal.storage.Messages;
import dev.codemode.runtime.internal.tracing.Tracing;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.store.StoreException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import tools.jackson.databind.node.BooleanNode;

/**
 * Admits one user's requests, and answers each with a reply, also if it fails before its script starts.
 *
 * @param concurrentRuns how many of the user's requests may be under way at once
 */
public record Runner(
        ActiveRuns activeRuns,
        int concurrentRuns,
        RequestLimits limits,
        RunStarter starter,
        Redactor redactor,
        Mailbox mailbox,
        Tracing tracing,
        Identity user,
        Listener listener) {
    private static final System.Logger LOG = System.getLogger(Runner.class.getName());

    private static final Duration CANCEL_PATIENCE = Duration.ofSeconds(1);

    /** Is told of each request's reply. */
    public interface Listener {
        void replied(Identity user, RunReply reply, Duration took);
    }

    /** A request whose script has yet to be written, and that may take several runs. */
    public interface Task {
        /** The function runs a script as a part of this request. */
        RunReply carryOut(Function<RunSpec, RunReply> scripts) throws Refusal, InterruptedException;
    }

    private interface Step {
        RunReply take(String id) throws Refusal, InterruptedException;
    }

    /** Blocks until the run has ended. An interrupt cancels it. */
    public RunReply run(RunSpec spec) {
        return admit(spec, () -> runAdmitted(spec));
    }

    /** The spec is checked against the limits before the task starts. */
    public RunReply run(RunSpec spec, Task task) {
        return admit(spec, () -> answer(spec, _ -> task.carryOut(this::runAdmitted)));
    }

    /** Cancels the user's requests that have this handle, here or else on another node. Returns whether there was one. */
    public boolean cancel(String handle) {
        try {
            return activeRuns.cancel(user, handle)
                    || mailbox.ask("handle " + handle, Json.object(), CANCEL_PATIENCE)
                            .filter(Json::isTrue)
                            .isPresent();
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    /** The reply for a run that cannot give its own, since its process died. Nothing if the journal lacks the run. */
    public Optional<RunReply> replyInPlaceOf(String run, Failure failure) {
        return starter.ownChain(run).map(chain -> starter.run().replyInPlaceOf(run, chain, failure));
    }

    /** The reply to a request that did not get as far as a run. */
    public RunReply refuse(Failure failure) {
        return ReplyWriter.refusal(redactor, RunIds.newId(), failure);
    }

    private RunReply admit(RunSpec spec, Supplier<RunReply> request) {
        long start = System.nanoTime();
        RunReply reply;
        try (ActiveRuns.Registration _ = activeRuns.enter(user, concurrentRuns, spec);
                Messages.Listening _ = listenForCancel(spec.handle())) {
            reply = request.get();
        } catch (Refusal e) {
            reply = refuse(e.failure());
        }
        listener.replied(user, reply, Duration.ofNanos(System.nanoTime() - start));
        return reply;
    }

    private RunReply runAdmitted(RunSpec spec) {
        Tracing.Span span = tracing.startRun(spec.trace(), user);
        try {
            RunReply reply = answer(spec, id -> starter.startOrResume(id, spec.withTrace(span.trace())));
            span.end(reply.run(), reply.errorCode().map(ErrorCode::name).orElse(""));
            return reply;
        } catch (RuntimeException e) {
            span.end("", ErrorCode.INVALID_ARGUMENTS.name());
            throw e;
        }
    }

    private Messages.Listening listenForCancel(String handle) {
        return handle.isEmpty()
                ? () -> {}
                : mailbox.listen("handle " + handle, _ -> BooleanNode.valueOf(activeRuns.cancel(user, handle)));
    }

    private RunReply answer(RunSpec spec, Step step) {
        String id = RunIds.newId();
        return CurrentRun.is(id).call(() -> {
            try {
                limits.check(spec);
                return step.take(id);
            } catch (InterruptedException _) {
                return ReplyWriter.refusal(redactor, id, new Failure(ErrorCode.CANCELLED, "The run was cancelled"));
            } catch (Refusal e) {
                return ReplyWriter.refusal(redactor, Objects.requireNonNullElse(spec.resume(), id), e.failure());
            } catch (StoreException | UncheckedIOException e) {
                LOG.log(ERROR, "run " + id + " failed in the gateway", e);
                return ReplyWriter.refusal(
                        redactor,
                        Objects.requireNonNullElse(spec.resume(), id),
                        new Failure(ErrorCode.INTERNAL, String.valueOf(e.getMessage())));
            }
        });
    }
}
