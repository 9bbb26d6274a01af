package dev.codemode.runtime;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** Tools that answer with their arguments and a serial number, after {@code ms}; with {@code fail}, they fail. With {@code steady} there is no number, so the answer stays the same. */
final class FakeTools implements ToolSource {
    static final String TOOLS = """
            [{"name": "read", "description": "Look something up", "annotations": {"readOnlyHint": true}},
             {"name": "add", "description": "Add two numbers", "annotations": {"readOnlyHint": true},
              "inputSchema": {"type": "object", "required": ["a"], "properties": {"a": {"type": "number"}}}},
             {"name": "send-mail", "description": "Send an email"},
             {"name": "write"},
             {"name": "put", "annotations": {"idempotentHint": true}},
             {"name": "drop", "annotations": {"destructiveHint": true}}]
            """;

    private final String name;
    private volatile CompletableFuture<Listing> listing;
    private final Set<Thread> toInterrupt = ConcurrentHashMap.newKeySet();
    private final List<String> received = new ArrayList<>();
    private final Queue<Supplier<CompletableFuture<ToolResult>>> planned = new ArrayDeque<>();

    FakeTools(String name) {
        this(name, TOOLS);
    }

    FakeTools(String name, String toolsJson) {
        this.name = name;
        offer(toolsJson);
    }

    void offer(String toolsJson) {
        offer("", toolsJson);
    }

    void offer(String instructions, String toolsJson) {
        listing = completedFuture(new Listing(
                instructions,
                Json.parse(toolsJson).valueStream().map(Tool::fromMcp).toList()));
    }

    /** Each call so far, as its tool's name and its arguments. */
    synchronized List<String> received() {
        return List.copyOf(received);
    }

    synchronized void reset() {
        received.clear();
        planned.clear();
    }

    synchronized void answerNext(CompletableFuture<ToolResult> answer) {
        planned.add(() -> answer);
    }

    void failNext() {
        answerNext(completedFuture(ToolResult.error("try again")));
    }

    /** This thread is interrupted while it next waits for the list of tools. */
    void interruptNextListing() {
        toInterrupt.add(Thread.currentThread());
    }

    void loseNext() {
        answerNext(failedFuture(new SourceException(SourceException.Kind.LOST, "it died")));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public CompletableFuture<Listing> listing() {
        if (toInterrupt.remove(Thread.currentThread())) {
            Thread.currentThread().interrupt();
            return new CompletableFuture<>();
        }
        return listing;
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        CompletableFuture<ToolResult> answer = receive(call.tool(), call.arguments());
        call.onSent().run();
        try {
            return Detached.await(answer);
        } finally {
            answer.cancel(true);
        }
    }

    private synchronized CompletableFuture<ToolResult> receive(Tool tool, JsonNode arguments) {
        received.add(tool.name() + " " + Json.write(arguments));
        if (!planned.isEmpty()) {
            return planned.remove().get();
        }
        ToolResult result = arguments.has("fail")
                ? ToolResult.error("failed on request")
                : ToolResult.of(
                        arguments.has("steady")
                                ? arguments
                                : arguments.deepCopy().asObject().put("serial", received.size()));
        int delay = arguments.path("ms").asInt(0);
        return delay == 0
                ? completedFuture(result)
                : new CompletableFuture<ToolResult>().completeOnTimeout(result, delay, MILLISECONDS);
    }
}
