package dev.codemode.runtime.internal.background;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.common.Lazy;
import dev.codemode.runtime.internal.journal.OpenRun;
import dev.codemode.runtime.internal.run.RunWatcher;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** What a request's run has said so far: its id, and the end of its log. */
public final class LiveRun implements RunWatcher {
    private static final int MAX_LINES = 50;
    private static final int MAX_LINE_CHARS = 400;

    private final Redactor redactor;
    private final CompletableFuture<OpenRun> opened = new CompletableFuture<>();

    /** Cleaning takes time, and most lines are never asked for. */
    private final Deque<Supplier<String>> lines = new ArrayDeque<>();

    private volatile String id = "";

    public LiveRun(Redactor redactor) {
        this.redactor = redactor;
    }

    @Override
    public void onOpen(OpenRun run) {
        id = run.run().id();
        opened.complete(run);
    }

    @Override
    public synchronized void onScriptStart() {
        lines.clear();
    }

    @Override
    public synchronized void onLog(String line) {
        lines.add(new Lazy<>(() -> Text.start(Json.text(redactor.clean(Json.string(line))), MAX_LINE_CHARS)));
        if (lines.size() > MAX_LINES) {
            lines.removeFirst();
        }
    }

    /** For a request that waits for a run which it did not start. */
    synchronized void follow(String run, List<String> logs) {
        id = run;
        lines.clear();
        logs.forEach(line -> lines.add(() -> line));
    }

    CompletableFuture<OpenRun> opened() {
        return opened;
    }

    /** Without secrets. */
    List<String> logs() {
        return currentLines().stream().map(Supplier::get).toList();
    }

    /** The run's id and its latest line, once it has begun. */
    Optional<String> status() {
        List<Supplier<String>> now = currentLines();
        return id.isEmpty()
                ? Optional.empty()
                : Optional.of(statusOf(
                        id, now.isEmpty() ? List.of() : List.of(now.getLast().get())));
    }

    static String statusOf(String run, List<String> logs) {
        return run + " is running" + (logs.isEmpty() ? "" : ": " + logs.getLast());
    }

    private synchronized List<Supplier<String>> currentLines() {
        return List.copyOf(lines);
    }
}
