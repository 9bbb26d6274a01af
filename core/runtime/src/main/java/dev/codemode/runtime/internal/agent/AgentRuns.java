package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Client;
import dev.codemode.runtime.internal.background.BackgroundReport;
import dev.codemode.runtime.internal.background.BackgroundRuns;
import dev.codemode.runtime.internal.background.Heartbeat;
import dev.codemode.runtime.internal.background.Interruption;
import dev.codemode.runtime.internal.background.LiveRun;
import dev.codemode.runtime.internal.background.Waiter;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.runtime.internal.journal.BackgroundRecord;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.run.Runner;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/** Carries out the runs that an agent's calls ask for, in the foreground or not, and makes responses of their replies. */
public record AgentRuns(Runner runner, BackgroundRuns background, int outputChars) {
    /** A script that does not stop at once has its worker killed well within this. */
    private static final Duration CANCEL_PATIENCE = Duration.ofSeconds(10);

    private interface Request {
        AgentResponse answer(Waiter waiter) throws InterruptedException;
    }

    /** Waits this long for a background run. */
    public AgentResponse await(String id, Duration wait, AgentCaller caller) throws InterruptedException {
        return attend(caller, waiter -> respond(background.await(id, wait, waiter), caller, Optional.empty()));
    }

    /** How a background run stands. The caller is asked none of its questions. */
    public AgentResponse look(String id, AgentCaller caller) throws InterruptedException {
        return attend(caller, waiter -> respond(background.look(id, waiter), caller, Optional.empty()));
    }

    public AgentResponse cancel(String run, AgentCaller caller) throws InterruptedException {
        return await(background.cancel(run), CANCEL_PATIENCE, caller);
    }

    /** For a person, who leaves the reply for the agent to collect. Returns whether the run was still under way. */
    public boolean requestStop(String run) throws InterruptedException {
        String id = background.cancel(run);
        return background
                .look(id, new Waiter(Client.NONE, ApprovalPrompt.NOBODY, new LiveRun(runner.redactor())))
                .stored()
                .filter(BackgroundRecord::isCancelled)
                .isPresent();
    }

    /** Carries on the background runs of the caller's session whose process has died. */
    public void carryOn(AgentCaller caller) throws InterruptedException {
        background.carryOn(
                caller.session(), new Waiter(caller.client(), caller.approver(), new LiveRun(runner.redactor())));
    }

    /** For the request of a run whose process died. Nothing if the journal lacks the run, which has then written nothing. */
    public Optional<AgentResponse> reportInterrupted(String run) {
        return runner.replyInPlaceOf(run, Interruption.of(run)).map(this::respond);
    }

    /** With a wait, the run may outlast the call. */
    AgentResponse run(
            RunSpec spec,
            Function<RunSpec, RunReply> how,
            Optional<Duration> wait,
            AgentCaller caller,
            boolean namesSession)
            throws InterruptedException {
        Optional<String> named = Optional.of(spec.session()).filter(_ -> namesSession || caller.showsSession());
        return attend(
                caller,
                waiter -> wait.isEmpty()
                        ? respond(
                                how.apply(spec.withClient(waiter.client()).withWatcher(waiter.sees())),
                                named,
                                Optional.empty())
                        : respond(background.run(spec, how, wait.get(), waiter), caller, named));
    }

    AgentResponse respond(RunReply reply) {
        return respond(reply, Optional.empty(), Optional.empty());
    }

    private AgentResponse attend(AgentCaller caller, Request request) throws InterruptedException {
        LiveRun live = new LiveRun(runner.redactor());
        try (Heartbeat client = Heartbeat.start(caller.client(), live)) {
            return request.answer(new Waiter(client, caller.approver(), live));
        }
    }

    /** The result's index is of no use to a caller from another session, unless it is told which. */
    private AgentResponse respond(BackgroundReport report, AgentCaller caller, Optional<String> named) {
        Optional<String> session = report.stored()
                .map(BackgroundRecord::session)
                .filter(own -> named.isPresent() || caller.showsSession() || !own.equals(caller.session()))
                .or(() -> named);
        return respond(report.reply(), session, Optional.of(report));
    }

    private AgentResponse respond(RunReply plain, Optional<String> session, Optional<BackgroundReport> report) {
        RunReply reply = session.map(name -> plain.with("session", name)).orElse(plain);
        return new AgentResponse(
                reply.fittedTo(outputChars),
                reply.media(),
                reply.links(),
                !reply.ok() && !reply.isRunning(),
                reply.promoted().isPresent(),
                report);
    }
}
