package dev.codemode.runtime;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.ERROR;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.ReplyWriter.ListedCall;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Script;
import dev.codemode.store.Sql;
import dev.codemode.store.StoreException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** One run, from its place in the journal to its reply. */
final class Run {
    /** The id of the run that a thread works on. */
    static final ScopedValue<String> CURRENT = ScopedValue.newInstance();

    private static final System.Logger LOG = System.getLogger(Run.class.getName());
    private static final int MAX_UNMATCHED_WARNINGS = 10;
    private static final int WARNING_ARGUMENT_CHARS = 300;

    /** The whole of a larger argument is in the journal. */
    private static final int LISTED_ARGUMENT_CHARS = 20_000;

    private final Services services;
    private final String id;
    private final RunRequest request;
    private final Journal.RunChain chain;
    private final RunLog log;
    private final EarlierCalls earlierCalls;
    private final Gate gate;
    private final RunSnippets snippets;
    private final List<String> warnings = new ArrayList<>();

    Run(
            Services services,
            String id,
            RunRequest request,
            Journal.RunChain chain,
            RunLog log,
            EarlierCalls earlierCalls) {
        this.services = services;
        this.id = id;
        this.request = request;
        this.chain = chain;
        this.log = log;
        this.earlierCalls = earlierCalls;
        this.gate = new Gate(services, request, log, earlierCalls);
        this.snippets = new RunSnippets(services, earlierCalls.snippetSources());
    }

    Reply execute(String code, String argumentJson) {
        Outcome outcome = typeError(code).map(Outcome::of).orElseGet(() -> runInSandbox(code, argumentJson));
        warnings.addAll(outcome.warnings());
        services.notice().ifPresent(warnings::add);
        int replyChars = outcome.ending() instanceof Outcome.Returned(String json)
                ? Math.min(json.length(), services.limits().get(Limit.OUTPUT_CHARS))
                : 0;
        long toolChars = log.toolChars();
        log.also(sql -> {
            Savings.add(sql, services.user(), toolChars, (long) code.length() + argumentJson.length() + replyChars);
            snippets.recordVersions(sql, id);
            if (!request.dryRun()) {
                snippets.recordUses(sql, outcome, gate.toolsUsed().dependencies());
                if (!services.settings().queue().triggers().isEmpty()) {
                    snippets.publicUses(outcome).forEach(new FollowUps(services, sql, chain.id(), id)::after);
                }
            }
        });
        ReplyWriter reply = new ReplyWriter(services, id);
        try {
            switch (outcome.ending()) {
                case Outcome.Returned(String json) -> {
                    JsonNode argument = argumentJson.isEmpty() ? MissingNode.getInstance() : Json.parse(argumentJson);
                    succeed(
                            new Promoter.Success(
                                    id,
                                    code,
                                    argument,
                                    JsonTrees.parseFromScript(json),
                                    outcome.syntax(),
                                    gate.toolsUsed(),
                                    !chain.id().equals(id)),
                            json,
                            reply);
                }
                case Outcome.Failed failed -> fail(explain(failed), reply);
            }
        } catch (Refusal e) {
            fail(e.failure(), reply);
        }
        return reply.lines("logs", outcome.logs())
                .lines("warnings", warnings)
                .calls("calls", gate.held())
                .calls("pending", gate.pending())
                .build();
    }

    private Optional<Failure> typeError(String code) {
        try {
            return services.settings().typeCheck().isEmpty() || request.writer() != RunRequest.Writer.CALLER
                    ? Optional.empty()
                    : services.settings().typeCheck().get().check(services, code);
        } catch (InterruptedException _) {
            return Optional.of(new Failure(ErrorCode.CANCELLED, "The run was cancelled"));
        }
    }

    private Outcome runInSandbox(String code, String argumentJson) {
        try (RunHost host = new RunHost(
                gate, new QuestionHandler(services, chain, snippets, gate.toolsUsed()), log, earlierCalls)) {
            return services.sandbox().get().run(script(code, argumentJson), host);
        }
    }

    private Script script(String code, String argumentJson) {
        int timeoutMs = request.timeoutMs() == null
                ? services.limits().get(Limit.TIMEOUT_MS)
                : Math.toIntExact(request.timeoutMs());
        return new Script(
                code,
                argumentJson,
                timeoutMs,
                chain.origin(),
                services.directory().namespaces(),
                earlierCalls.precedent());
    }

    /** The script's work is done, so a store that fails now costs the reply its index, and not its result. */
    private void succeed(Promoter.Success success, String json, ReplyWriter reply) {
        ResultHistory history = services.history();
        boolean kept = history.canKeep(json);
        if (!kept) {
            warnings.add("The result is too large to be kept in $results (retention.resultsMb).");
        }
        OptionalInt index = OptionalInt.empty();
        try {
            index = log.transaction(sql -> {
                OptionalInt position = kept
                        ? OptionalInt.of(history.append(sql, services.user().qualify(request.session()), json))
                        : OptionalInt.empty();
                log.end(sql, RunState.OK, Optional.empty(), position);
                return position;
            });
            warnOfUnmatchedWrites();
            if (!request.dryRun()) {
                services.observations().noteUsedTogether(success.tools().inOrder());
            }
            if (!request.dryRun() && request.writer() != RunRequest.Writer.GATEWAY) {
                new Promoter(services, success, warnings).consider().ifPresent(reply::promoted);
            }
        } catch (StoreException e) {
            LOG.log(ERROR, "cannot store run " + id, e);
            warnings.add("The run could not be stored: " + e.getMessage());
        }
        reply.result(success.result(), index);
    }

    private void fail(Failure failure, ReplyWriter reply) {
        LOG.log(DEBUG, "run {0} ended with {1}", id, failure.code());
        boolean paused = failure.code() == ErrorCode.APPROVAL_REQUIRED;
        List<ListedCall> effects = log.transaction(sql -> {
            log.end(sql, paused ? RunState.PAUSED : RunState.FAILED, Optional.of(failure), OptionalInt.empty());
            return effects(sql);
        });
        if (failure.code() == ErrorCode.SCRIPT_ERROR || failure.code() == ErrorCode.TOOL_ERROR) {
            warnOfUnmatchedWrites();
        }
        Failure placed = request.writer() == RunRequest.Writer.CALLER ? failure : failure.atLine(0);
        reply.error(placed.withHint(nextStep(paused, effects))).calls("calls", effects);
    }

    private String nextStep(boolean paused, List<ListedCall> effects) {
        if (paused && !services.user().isLocal()) {
            return "Ask the user to have %s approved or rejected in the gateway's console. Then send resume: \"%s\"."
                    .formatted(id, id);
        }
        if (paused) {
            return "Ask the user to run `codemode approve %s` or `codemode reject %s`; do not run it yourself. Then send resume: \"%s\"."
                    .formatted(id, id, id);
        }
        return effects.isEmpty()
                ? ""
                : "The writes in `calls` were already sent. Send the corrected %s with resume: \"%s\", and they are reused rather than repeated."
                        .formatted(
                                switch (request.writer()) {
                                    case CALLER -> "script";
                                    case PLAN -> "plan";
                                    case GATEWAY -> "calls";
                                },
                                id);
    }

    private Failure explain(Outcome.Failed failed) {
        try {
            return failed.missingCallee().isEmpty()
                    ? failed.failure()
                    : new ToolResolver(services.directory()).explainMissing(failed.missingCallee(), failed.failure());
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            return failed.failure();
        }
    }

    /** The chain's writes that were made, or perhaps made. One that was safely repeated counts as made. */
    private List<ListedCall> effects(Sql sql) {
        List<PastCall> effects = PastCall.inChain(sql, chain.id()).stream()
                .filter(PastCall::isEffect)
                .toList();
        List<ListedCall> listed = new ArrayList<>();
        for (int i = 0; i < effects.size(); i++) {
            PastCall call = effects.get(i);
            boolean unknown = call.state() == CallState.UNKNOWN;
            Stream<PastCall> later =
                    effects.stream().skip(i + 1L).filter(other -> !other.run().equals(call.run()));
            if (!unknown || later.noneMatch(other -> other.digest().equals(call.digest()))) {
                listed.add(new ListedCall(call.tool(), arguments(sql, call), unknown ? "unknown" : "done"));
            }
        }
        return listed;
    }

    private void warnOfUnmatchedWrites() {
        List<PastCall> unmatched = earlierCalls.unmatchedEffects();
        for (PastCall call : unmatched.subList(0, Math.min(unmatched.size(), MAX_UNMATCHED_WARNINGS))) {
            JsonNode arguments = services.database().read(sql -> arguments(sql, call));
            warnings.add("An earlier run called %s(%s), which this script did not. It has not been undone."
                    .formatted(call.tool(), services.excerpt(arguments, WARNING_ARGUMENT_CHARS)));
        }
        if (unmatched.size() > MAX_UNMATCHED_WARNINGS) {
            warnings.add("The same goes for %d more writes.".formatted(unmatched.size() - MAX_UNMATCHED_WARNINGS));
        }
    }

    private JsonNode arguments(Sql sql, PastCall call) {
        return JsonCutter.cut(
                services.secrets().redact(Json.parse(call.argumentsJson(sql, services.secrets()))),
                LISTED_ARGUMENT_CHARS);
    }
}
