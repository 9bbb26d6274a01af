package dev.codemode.runtime.internal.agent;

import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.tools.Definitions;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;

/** One call of an agent's tool. Problems with its arguments are gathered in the input. */
record AgentCall(String name, Section input, AgentCaller caller) {
    /** Some clients send an empty value for each parameter that the model left out. */
    Optional<String> given(String key) {
        return input.get(key).string().filter(text -> !text.isEmpty());
    }

    /** An empty spec, which resumes a run if the call names one. */
    RunSpec resumed() {
        return given("resume").map(RunSpec::resuming).orElseGet(() -> RunSpec.of(""));
    }

    /** How long to wait for the run before answering that it goes on. Nothing for one that is waited for to its end. */
    Optional<Duration> waitTime() {
        Optional<Duration> asked =
                input.get("wait_ms").integer(0, Integer.MAX_VALUE).map(Duration::ofMillis);
        // A caller that has asked for a task must be given one.
        return caller.taskWait().filter(Duration::isZero).or(() -> asked).or(caller::taskWait);
    }

    /** Adds what the tools that make a run have in common, and throws if anything is wrong with the arguments. */
    RunSpec withOptions(RunSpec plain, String... ownKeys) {
        String session = given("session").orElse(caller.session());
        Optional<Integer> timeoutMs = input.get("timeout_ms").integer(1, Integer.MAX_VALUE);
        RunSpec spec = plain.withDryRun(input.get("dry_run").bool().orElse(false))
                .withReread(input.get("reread").bool().orElse(false))
                .withIntent(input.get("intent").string().orElse(""));
        // Ignoring a misspelt dry_run or resume would send writes that were not meant to be sent.
        input.expectKeys(Stream.concat(
                        Stream.of(ownKeys), Stream.of("timeout_ms", "resume", "reread", "dry_run", "session", "intent"))
                .toList());
        input.finish(name);
        return from(timeoutMs.map(spec::withTimeoutMs).orElse(spec), session);
    }

    /** For a tool that has no options of the gateway's, since all of its arguments are passed on. */
    RunSpec passingOn(RunSpec plain) {
        return from(plain.withArgument(input.node()), caller.session());
    }

    Definitions.Selection selection() {
        Definitions.Selection selection = new Definitions.Selection(
                input.get("query").string().orElse(""),
                input.get("servers").strings(),
                input.get("tools").strings(),
                input.get("limit").integer(1, Integer.MAX_VALUE),
                input.get("include_examples").bool().orElse(false));
        input.finish(name);
        return selection;
    }

    private RunSpec from(RunSpec spec, String session) {
        return spec.withSession(session)
                .withApprover(caller.approver())
                .withClient(caller.client())
                .forModel();
    }
}
