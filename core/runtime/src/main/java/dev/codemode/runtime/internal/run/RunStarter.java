package dev.codemode.runtime.internal.run;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.calls.Masks;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.journal.NewRun;
import dev.codemode.runtime.internal.journal.OpenRun;
import dev.codemode.runtime.internal.journal.RunChain;
import dev.codemode.runtime.internal.journal.RunIds;
import dev.codemode.runtime.internal.journal.StopRequests;
import dev.codemode.runtime.internal.journal.StoredRun;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Script;
import dev.codemode.store.Locks;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Optional;

/** Finds a request its chain in the journal, a new one or one to resume, and runs it there. */
public record RunStarter(
        Journal journal,
        Masks masks,
        ScriptExecutor executor,
        Run run,
        ActiveRuns activeRuns,
        StopRequests stops,
        Identity user,
        InstantSource clock,
        ZoneId timeZone) {
    /** The new run gets this id, unless it is the first with a key: its id then follows from the key. */
    RunReply startOrResume(String id, RunSpec spec) throws Refusal, InterruptedException {
        String earlier = spec.resume();
        String chain = earlier == null
                ? spec.key().map(key -> RunIds.forKey(user, key)).orElse(id)
                : ownChain(earlier)
                        .orElseThrow(() -> Journal.noSuchRun(earlier))
                        .id();
        try (Locks.Held _ = journal.lock(chain)
                .orElseThrow(
                        () -> new Refusal(
                                ErrorCode.BUSY,
                                "That run, or a resume of it, is still running",
                                "Resume when it has ended. If it was started with wait_ms, send only resume and wait_ms to wait for it."))) {
            Optional<RunChain> known = chain.equals(id) ? Optional.empty() : ownChain(chain);
            if (known.isEmpty() && earlier != null) {
                throw Journal.noSuchRun(earlier);
            }
            return known.isPresent()
                    ? resume(id, spec, known.get())
                    : CurrentRun.is(chain).<RunReply, Refusal>call(() -> start(chain, spec));
        }
    }

    Optional<RunChain> ownChain(String id) {
        return journal.chainOf(id).filter(chain -> chain.owner().equals(user.name()));
    }

    private RunReply start(String id, RunSpec spec) throws Refusal {
        String code = Objects.requireNonNull(spec.code());
        if (code.isBlank()) {
            throw new IllegalArgumentException("the code is empty");
        }
        executor.prepareFor(code);
        NewRun first = new NewRun(
                id, spec.session(), spec.dryRun(), code, argumentJson(spec).orElse(""), spec.intent());
        String session = user.qualify(spec.session());
        int historySize = journal.admit(user.name(), session);
        Script.Origin origin = new Script.Origin(RunIds.newSeed(), clock.millis(), timeZone.getId(), historySize);
        return execute(
                journal.start(
                        new RunChain(id, origin, session, user.name()),
                        first,
                        spec.key().isPresent()),
                spec);
    }

    private RunReply resume(String id, RunSpec spec, RunChain chain) {
        StoredRun latest = journal.latestRun(chain).orElseThrow();
        String code = Optional.ofNullable(spec.code())
                .filter(given -> !given.isBlank())
                .orElse(latest.code());
        NewRun next = new NewRun(
                id,
                spec.session(),
                spec.dryRun(),
                code,
                argumentJson(spec).orElse(latest.argumentJson()),
                spec.intent().isEmpty() ? latest.intent() : spec.intent());
        if (spec.key().isPresent() && !latest.isRepeatedBy(next)) {
            throw new IllegalArgumentException("that key was used for another request, in " + latest.id());
        }
        executor.prepareFor(code);
        return execute(journal.resume(chain, next), spec);
    }

    private RunReply execute(OpenRun open, RunSpec spec) {
        Thread thread = Thread.currentThread();
        try (StopRequests.Watch _ = stops.watch(open.run().id(), () -> activeRuns.cancel(thread))) {
            return run.execute(open, spec);
        }
    }

    private Optional<String> argumentJson(RunSpec spec) {
        return Optional.ofNullable(spec.argument()).map(masks::reveal).map(Json::write);
    }
}
