package dev.codemode.sandbox;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A server named {@code up}: {@code fail} rejects, {@code halt} halts, {@code hold} waits, {@code canned} gives what it
 * was set to, and the rest echo. The global {@code up_restarted} exists once the script has started again.
 */
final class FakeHost implements Host {
    final List<Call> calls = new CopyOnWriteArrayList<>();
    final List<Event> events = new CopyOnWriteArrayList<>();
    final List<CompletableFuture<Answer>> held = new CopyOnWriteArrayList<>();
    final AtomicInteger starts = new AtomicInteger();
    String canned = "null";
    private final Map<String, CompletableFuture<Answer>> answers = new ConcurrentHashMap<>();

    @Override
    public CompletableFuture<Answer> call(Call call) {
        calls.add(call);
        Answer echo = new Answer.Value(call.argumentsJson());
        Answer refusal =
                new Answer.Rejection(new Failure(ErrorCode.TOOL_ERROR, "quota hit", "Wait.", 0, "{\"wait\":9}"));
        CompletableFuture<Answer> answer = switch (call.tool()) {
            case "fail" -> completedFuture(refusal);
            case "halt" -> completedFuture(new Answer.Halt(new Failure(ErrorCode.APPROVAL_REQUIRED, "paused")));
            case "canned" -> completedFuture(new Answer.Value(canned));
            case "hold" -> hold();
            case "slow" -> new CompletableFuture<Answer>().completeOnTimeout(echo, 30, MILLISECONDS);
            case "slowFail" -> new CompletableFuture<Answer>().completeOnTimeout(refusal, 30, MILLISECONDS);
            default -> completedFuture(echo);
        };
        answers.put(call.key(), answer);
        return answer;
    }

    private CompletableFuture<Answer> hold() {
        CompletableFuture<Answer> answer = new CompletableFuture<>();
        held.add(answer);
        return answer;
    }

    void release(String json) {
        held.forEach(answer -> answer.complete(new Answer.Value(json)));
    }

    @Override
    public Answer recall(Call call) {
        return answers.get(call.key()).join();
    }

    @Override
    public Answer ask(Question question) {
        if (question.equals(new Question.IsTool("up_restarted"))) {
            return new Answer.Value(String.valueOf(starts.get() > 1));
        }
        return new Answer.Value(question instanceof Question.ToolNames ? "[\"echo\",\"fail\"]" : "false");
    }

    @Override
    public void onEvent(Event event) {
        events.add(event);
    }

    @Override
    public void onParsed(Syntax syntax) {
        starts.incrementAndGet();
    }
}
