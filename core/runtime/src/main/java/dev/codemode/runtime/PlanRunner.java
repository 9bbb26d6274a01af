package dev.codemode.runtime;

/** Runs a plan, as the script that it compiles to. */
record PlanRunner(Runner runner, PlanCompiler compiler) {
    /** The plan takes the place of the spec's code. */
    RunReply run(TaskGraph plan, RunSpec spec) {
        return runner.run(spec, scripts -> scripts.apply(spec.withCode(compiler.compile(plan), RunSpec.Writer.PLAN)));
    }
}
