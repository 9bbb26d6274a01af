package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.calls.Clients;
import dev.codemode.runtime.internal.calls.Gate;
import dev.codemode.runtime.internal.calls.RunCalls;
import dev.codemode.runtime.internal.journal.OpenRun;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.sandbox.Script;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Runs a script in the sandbox, with the gate for its calls. */
public record ScriptExecutor(
        Supplier<Sandbox> sandbox,
        Optional<TypeChecker> typeChecker,
        Gate gate,
        QuestionHandler questions,
        Clients clients,
        ToolDirectory directory,
        Limits limits) {
    /** Only a guess at which servers to start early, so a pattern will do. */
    private static final Pattern AWAITED_NAME = Pattern.compile("(?:^|await |return )(\\w+)\\.\\w+\\(");

    /** How the script ended, and what it used on the way. */
    record Result(Outcome outcome, RunCalls calls, RunSnippets snippets) {}

    /** Lets a worker, and the servers that the code seems to name, start side by side. */
    void prepareFor(String code) {
        var _ = sandbox.get();
        AWAITED_NAME
                .matcher(code)
                .results()
                .map(found -> found.group(1))
                .distinct()
                .flatMap(name -> directory.exactly(name).stream())
                .forEach(directory::anticipate);
    }

    Result execute(OpenRun open, RunSpec spec) {
        RunCalls calls = new RunCalls(open, spec.key().isPresent(), spec.approver(), clients.during(spec.client()));
        RunSnippets snippets = new RunSnippets(open.earlierCalls().snippetSources());
        Optional<Failure> typeError = typeError(open.run().code(), spec.writer());
        if (typeError.isPresent()) {
            return new Result(Outcome.of(typeError.get()), calls, snippets);
        }
        QuestionHandler.Asker asker = new QuestionHandler.Asker(open.chain(), snippets, calls.toolsUsed());
        try (RunHost host = new RunHost(gate, calls, question -> questions.answer(asker, question))) {
            return new Result(sandbox.get().run(script(open, spec), host), calls, snippets);
        }
    }

    private Optional<Failure> typeError(String code, RunSpec.Writer writer) {
        try {
            return typeChecker.isEmpty() || writer != RunSpec.Writer.CALLER
                    ? Optional.empty()
                    : typeChecker.get().check(code);
        } catch (InterruptedException _) {
            return Optional.of(new Failure(ErrorCode.CANCELLED, "The run was cancelled"));
        }
    }

    private Script script(OpenRun open, RunSpec spec) {
        int timeoutMs = spec.timeoutMs() == null ? limits.get(Limit.TIMEOUT_MS) : Math.toIntExact(spec.timeoutMs());
        return new Script(
                open.run().code(),
                open.run().argumentJson(),
                timeoutMs,
                open.chain().origin(),
                directory.namespaces(),
                open.earlierCalls().precedent());
    }
}
