package dev.codemode.runtime.internal.plans;

import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.run.Runner;

/** Runs a plan, as the script that it compiles to. */
public record PlanRunner(Runner runner, PlanCompiler compiler) {
    /** The plan takes the place of the spec's code. */
    public RunReply run(TaskGraph plan, RunSpec spec) {
        return runner.run(spec, scripts -> scripts.apply(spec.withCode(compiler.compile(plan), RunSpec.Writer.PLAN)));
    }
}
