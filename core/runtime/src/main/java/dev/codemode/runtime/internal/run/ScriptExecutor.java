package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.calls.Gate;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.calls.RunClient;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.ApprovalRequest;
import dev.codemode.runtime.internal.journal.Forecast;
import dev.codemode.runtime.internal.journal.OpenRun;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs a script in the sandbox, with the gate for its calls. */
public record ScriptExecutor(
        Supplier<Sandbox> sandbox,
        Optional<TypeChecker> typeChecker,
        Gate gate,
        StaleCheck staleCheck,
        Forecaster forecaster,
        ShapeHints shapeHints,
        HeldListener heldListener,
        QuestionHandler questions,
        Function<RunSpec, RunClient> clients,
        ToolDirectory directory,
        Limits limits) {

    /**
     * How the script ended, and what it used on the way.
     *
     * @param held the writes that a dry run lists
     */
    record Result(Outcome outcome, RunCalls calls, RunSnippets snippets, Forecast held, List<String> warnings) {}

    /** Is told of the calls that a run ends with unsent, for a person to decide on. */
    public interface HeldListener {
        void onHeld(RunCalls run, ApprovalRequest request) throws InterruptedException;
    }

    /** Lets a worker, and the servers that the code seems to name, start side by side. */
    void prepareFor(String code) {
        var _ = sandbox.get();
        CalledNames.in(code).stream()
                .flatMap(name -> directory.exactly(name).stream())
                .forEach(directory::anticipate);
    }

    Result execute(OpenRun open, RunSpec spec) {
        int timeoutMs = Math.toIntExact(spec.timeoutMs(limits));
        // In this order, since a request that only waits for the run to open must still hear its id.
        spec.client().onRun(open.run().id());
        spec.watcher().onOpen(open);
        RunSnippets snippets = new RunSnippets(open.before().snippetSources());
        Scenario scenario = new Scenario(
                open.chain(),
                open.run().code(),
                open.run().argumentJson(),
                open.before().precedent(),
                snippets,
                timeoutMs);
        RunCalls calls = new RunCalls(
                open,
                spec.key().isPresent(),
                spec.approver(),
                clients.apply(spec),
                run -> forecaster.lookAhead(scenario, run));
        List<String> warnings = new ArrayList<>();
        Forecast held = new Forecast(List.of(), "");
        Outcome outcome;
        try {
            checkTypes(scenario.code(), spec.writer());
            staleCheck.prepare(scenario, calls, spec.reread(), warnings::add);
            outcome = RunAdvice.withTimeAdvice(runInSandbox(scenario, calls, spec), spec, limits);
            if (!calls.held().isEmpty()) {
                Forecaster.DryRun dryRun = forecaster.complete(scenario, calls, outcome);
                outcome = dryRun.outcome();
                held = dryRun.forecast();
                heldListener.onHeld(calls, calls.noteDryRun(held));
            } else {
                outcome = shapeHints.addTo(outcome, scenario, calls);
            }
            for (ApprovalRequest request : calls.waiting()) {
                heldListener.onHeld(calls, request);
            }
        } catch (Refusal e) {
            outcome = Outcome.of(e.failure());
        } catch (InterruptedException _) {
            outcome = Outcome.of(new Failure(ErrorCode.CANCELLED, "The run was cancelled"));
        }
        return new Result(outcome, calls, snippets, held, warnings);
    }

    private Outcome runInSandbox(Scenario scenario, RunCalls calls, RunSpec spec) {
        QuestionHandler.Asker asker =
                new QuestionHandler.Asker(scenario.chain(), scenario.snippets(), calls.toolsUsed());
        try (RunHost host = new RunHost(gate, calls, spec, question -> questions.answer(asker, question))) {
            return sandbox.get().run(scenario.script(directory), host);
        }
    }

    private void checkTypes(String code, RunSpec.Writer writer) throws Refusal, InterruptedException {
        Optional<Failure> error = typeChecker.isEmpty() || writer != RunSpec.Writer.CALLER
                ? Optional.empty()
                : typeChecker.get().check(code);
        if (error.isPresent()) {
            throw new Refusal(error.get());
        }
    }
}
