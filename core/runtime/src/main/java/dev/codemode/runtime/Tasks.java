package dev.codemode.runtime;

import dev.codemode.runtime.internal.agent.AgentResponse;
import dev.codemode.runtime.internal.background.BackgroundReport;
import dev.codemode.sandbox.ErrorCode;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * Calls of an agent's tools whose result is fetched later, as MCP's tasks are. They are the same runs that {@code wait_ms}
 * makes: any process that shares the database can answer for one, and carries it on if its own process has died.
 */
public final class Tasks {
    /** How a call stands. One that has failed has {@link #ENDED}, and its response says so. */
    public enum Status {
        WORKING,
        WAITING_FOR_CLIENT,
        ENDED,
        CANCELLED
    }

    /**
     * A call that is stored.
     *
     * @param id that of its run
     * @param message the run's id and its latest log line, while it works
     */
    public record Task(String id, Status status, String message, Instant createdAt, Instant updatedAt) {
        /** Whether it has yet to end. */
        public boolean isUnderWay() {
            return status == Status.WORKING || status == Status.WAITING_FOR_CLIENT;
        }
    }

    /**
     * The answer to a request about a call.
     *
     * @param response the tool's own if the call has ended, and else one that says that it goes on
     * @param task nothing if the call ended before it had to be stored
     */
    public record Answer(AgentTools.Response response, Optional<Task> task) {}

    private final UserAccess access;

    Tasks(UserAccess access) {
        this.access = access;
    }

    /** Whether a call of this tool can be a task. */
    public boolean supports(String name) {
        return access.get(scope -> scope.agentCalls().canBeTask(name));
    }

    /** Calls the tool, and waits this long. With a wait of zero, each call that gets as far as a run is stored. */
    public Answer start(String name, JsonNode arguments, AgentTools.Caller caller, Duration wait)
            throws InterruptedException {
        return answer(access.get(scope -> scope.agentCalls()
                .answer(
                        name,
                        arguments,
                        caller.inside(
                                Optional.of(wait).filter(_ -> scope.agentCalls().canBeTask(name))))));
    }

    /** Waits this long for the task, whose questions go to the caller meanwhile. Throws {@link NotFoundException}. */
    public Answer await(String id, AgentTools.Caller caller, Duration wait) throws InterruptedException {
        return answer(access.get(scope -> scope.agentRuns().await(id, wait, caller.inside(Optional.empty()))));
    }

    /** How the task stands now. The caller is asked nothing. Throws {@link NotFoundException}. */
    public Answer look(String id, AgentTools.Caller caller) throws InterruptedException {
        return answer(access.get(scope -> scope.agentRuns().look(id, caller.inside(Optional.empty()))));
    }

    /** Stops the task unless it has ended, and waits a short while for that. Throws {@link NotFoundException}. */
    public Answer cancel(String id, AgentTools.Caller caller) throws InterruptedException {
        return answer(access.get(scope -> scope.agentRuns().cancel(id, caller.inside(Optional.empty()))));
    }

    /** Carries on the tasks of the caller's session whose process has died, without waiting to be asked about them. */
    public void carryOn(AgentTools.Caller caller) throws InterruptedException {
        access.run(scope -> scope.agentRuns().carryOn(caller.inside(Optional.empty())));
    }

    /**
     * The response to a call whose process died while it made this run. Nothing if the journal lacks the run, which has
     * then written nothing.
     */
    public Optional<AgentTools.Response> reportInterrupted(String run) throws InterruptedException {
        Optional<AgentResponse> response = access.get(scope -> scope.agentRuns().reportInterrupted(run));
        return response.isEmpty() ? Optional.empty() : Optional.of(AgentTools.published(access, response.get()));
    }

    private Answer answer(AgentResponse response) throws InterruptedException {
        return new Answer(
                AgentTools.published(access, response),
                response.background()
                        .flatMap(report -> report.stored()
                                .map(stored -> new Task(
                                        stored.id(),
                                        statusOf(report),
                                        report.reply().isRunning() ? report.status() : "",
                                        stored.startedAt(),
                                        stored.updatedAt()))));
    }

    private static Status statusOf(BackgroundReport report) {
        if (report.reply().isRunning()) {
            return report.hasQuestion() ? Status.WAITING_FOR_CLIENT : Status.WORKING;
        }
        return report.reply().errorCode().equals(Optional.of(ErrorCode.CANCELLED)) ? Status.CANCELLED : Status.ENDED;
    }
}
