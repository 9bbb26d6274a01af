package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.ReplyWriter.ListedCall;
import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Syntax;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** The one way from a run to a tool: resolve, apply the policy, look in the journal, validate, and only then send. */
final class Gate {
    /** A call's answer, and a way to get it again that does not keep a large result in memory. */
    record CallAnswer(Answer answer, Supplier<Answer> again) {
        static CallAnswer of(Answer answer) {
            return new CallAnswer(answer, () -> answer);
        }
    }

    private static final int SHOWN_ARGUMENT_CHARS = 1000;

    private final Services services;
    private final RunRequest request;
    private final RunLog log;
    private final EarlierCalls earlierCalls;
    private final CallSender sender;
    private final ToolsUsed toolsUsed = new ToolsUsed();
    private final Map<String, Integer> occurrences = new ConcurrentHashMap<>();
    private final Map<Integer, ListedCall> held = new ConcurrentSkipListMap<>();
    private final Map<Integer, ListedCall> pending = new ConcurrentSkipListMap<>();
    private final AtomicInteger openQuestions = new AtomicInteger();
    private final Lock preflightLock = new ReentrantLock();
    private volatile Syntax syntax = Syntax.UNKNOWN;
    private boolean checked;
    private Optional<Failure> preflightFailure = Optional.empty();

    Gate(Services services, RunRequest request, RunLog log, EarlierCalls earlierCalls) {
        this.services = services;
        this.request = request;
        this.log = log;
        this.earlierCalls = earlierCalls;
        this.sender = new CallSender(
                services,
                log,
                earlierCalls,
                new RunClient(services.clients().during(request.client()), services.secrets(), openQuestions));
    }

    /** The writes that a dry run did not send. */
    List<ListedCall> held() {
        return List.copyOf(held.values());
    }

    List<ListedCall> pending() {
        return List.copyOf(pending.values());
    }

    ToolsUsed toolsUsed() {
        return toolsUsed;
    }

    boolean isWaitingForPerson() {
        return openQuestions.get() > 0;
    }

    void onParsed(Syntax parsed) {
        syntax = parsed;
    }

    /** Blocks until the call is answered. {@code onSent} runs as soon as a later call cannot overtake this one. */
    CallAnswer pass(RunLog.Entry unresolved, Runnable onSent) throws InterruptedException {
        Optional<Failure> doomed = preflight();
        if (doomed.isPresent()) {
            return CallAnswer.of(new Answer.Halt(doomed.get()));
        }
        RunLog.Entry entry = unresolved;
        try {
            ResolvedCall call =
                    ResolvedCall.resolve(services, entry.call(), digest -> occurrences.merge(digest, 1, Integer::sum));
            entry = entry.resolvedTo(call);
            toolsUsed.countCall();
            CallAnswer callAnswer = admit(entry, call, onSent);
            if (callAnswer.answer() instanceof Answer.Value) {
                toolsUsed.addSuccess(entry.number(), call);
            }
            return callAnswer;
        } catch (Refusal e) {
            log.note(entry, CallState.FAILED, Optional.of(e.failure()));
            return CallAnswer.of(new Answer.Rejection(e.failure()));
        }
    }

    /** Made once, by whichever call comes first, while the others wait. */
    private Optional<Failure> preflight() throws InterruptedException {
        preflightLock.lockInterruptibly();
        try {
            if (!checked) {
                preflightFailure = new Preflight(services, syntax).check();
                checked = true;
            }
            return preflightFailure;
        } finally {
            preflightLock.unlock();
        }
    }

    private CallAnswer admit(RunLog.Entry entry, ResolvedCall call, Runnable onSent)
            throws Refusal, InterruptedException {
        Policy.Rule rule = services.policy().ruleFor(call.tool(), call.arguments());
        if (rule.action() == Policy.Action.DENY) {
            String what = call.tool().path() + (rule.arguments().isEmpty() ? "" : " with these arguments");
            throw new Refusal(
                    ErrorCode.DENIED, "The policy denies " + what, "Do not try to get round this. Tell the user.");
        }
        Optional<PastCall> past = earlierCalls.match(call);
        if (past.isPresent()) {
            return reuse(entry, call, past.get());
        }
        validate(call);
        if (call.writes()) {
            Optional<CallAnswer> heldBack = holdBack(entry, call);
            if (heldBack.isPresent()) {
                return heldBack.get();
            }
        }
        if (rule.action() == Policy.Action.ASK && !isApproved(call)) {
            return pause(entry, call);
        }
        if (rule.rate().isPresent()) {
            count(call, rule.rate().get());
        }
        if (rule.action() == Policy.Action.ASK) {
            log.spendApproval(call);
        }
        return sender.send(entry, call, onSent);
    }

    private CallAnswer reuse(RunLog.Entry entry, ResolvedCall call, PastCall past) throws Refusal {
        Supplier<Answer> stored = () -> past.answer(services, call);
        Answer answer = stored.get();
        if (past.state() == CallState.DONE) {
            log.note(entry, CallState.REUSED, Optional.empty());
        } else if (answer instanceof Answer.Rejection(Failure failure)) {
            throw new Refusal(failure);
        } else {
            // An error that was asked for raw. It is recorded anew, in case this run is paused as well.
            log.noteResult(entry, CallState.FAILED, new ToolResult(Json.parse(((Answer.Value) answer).json())), 0);
        }
        return new CallAnswer(answer, stored);
    }

    private void validate(ResolvedCall call) throws Refusal {
        List<String> problems = services.validator().problems(call.tool().tool(), call.arguments());
        if (!problems.isEmpty()) {
            throw ArgumentValidator.refusal(call.tool(), problems);
        }
    }

    /** The answer for a write that must not go out now, if this is one. */
    private Optional<CallAnswer> holdBack(RunLog.Entry entry, ResolvedCall write) throws Refusal {
        if (earlierCalls.isUnknown(write) && !write.tool().tool().traits().idempotent()) {
            throw new Refusal(CallSender.outcomeUnknown(write.tool(), "it was not sent again"));
        }
        if (request.dryRun()) {
            log.note(entry, CallState.HELD, Optional.empty());
            held.put(entry.number(), new ListedCall(write.tool().path(), write.arguments(), "held"));
            return Optional.of(CallAnswer.of(new Answer.Value("null")));
        }
        List<PastCall> replaced = earlierCalls.replacedBy(write);
        if (replaced.isEmpty()) {
            return Optional.empty();
        }
        // A request with a key may be repeated by a machine, which has not looked at the difference.
        if (request.key().isEmpty()) {
            replaced.forEach(past -> log.markShown(past.id()));
        }
        log.note(entry, CallState.CHANGED, Optional.empty());
        return Optional.of(CallAnswer.of(new Answer.Halt(changedWrite(write, replaced.getFirst()))));
    }

    private Failure changedWrite(ResolvedCall write, PastCall earlier) {
        JsonNode before = Json.parse(services.database().read(sql -> earlier.argumentsJson(sql, services.secrets())));
        return new Failure(
                        ErrorCode.CHANGED_WRITE,
                        "%s was already called with %s, and the script was about to call it with %s instead. That was not sent."
                                .formatted(
                                        write.tool().path(),
                                        services.excerpt(before, SHOWN_ARGUMENT_CHARS),
                                        services.excerpt(write.arguments(), SHOWN_ARGUMENT_CHARS)))
                .withHint(
                        "If both calls are wanted, resume again and it goes ahead. If not, restore the earlier arguments.")
                .withData(Json.write(Json.object().set("earlier", before).set("now", write.arguments())));
    }

    private boolean isApproved(ResolvedCall call) throws Refusal, InterruptedException {
        Approver.Decision decision = earlierCalls.decision(call);
        if (decision == Approver.Decision.UNDECIDED) {
            openQuestions.incrementAndGet();
            try {
                decision = request.approver()
                        .ask(call.tool().path(), Json.write(services.secrets().redact(call.arguments())));
            } finally {
                openQuestions.decrementAndGet();
            }
        }
        if (decision == Approver.Decision.REJECTED) {
            throw new Refusal(
                    ErrorCode.DENIED,
                    "A person rejected this call of " + call.tool().path(),
                    "Do not try it again unasked.");
        }
        return decision == Approver.Decision.APPROVED;
    }

    private CallAnswer pause(RunLog.Entry entry, ResolvedCall call) {
        log.note(entry, CallState.PENDING, Optional.empty());
        pending.put(entry.number(), new ListedCall(call.tool().path(), call.arguments(), "held"));
        return CallAnswer.of(new Answer.Halt(
                new Failure(ErrorCode.APPROVAL_REQUIRED, call.tool().path() + " needs a person's approval")));
    }

    private void count(ResolvedCall call, Policy.Rate rate) throws Refusal {
        Optional<Duration> wait = new RateLimits(services.database()).take(rate);
        if (wait.isPresent()) {
            throw new Refusal(new Failure(
                            ErrorCode.LIMIT_EXCEEDED,
                            "The policy's rateLimit for %s is %d calls in %d s"
                                    .formatted(
                                            call.tool().path(),
                                            rate.calls(),
                                            rate.period().toSeconds()))
                    .withHint("The next call is allowed in %d ms."
                            .formatted(wait.get().toMillis()))
                    .withData(Json.write(
                            Json.object().put("retryAfterMs", wait.get().toMillis()))));
        }
    }
}
