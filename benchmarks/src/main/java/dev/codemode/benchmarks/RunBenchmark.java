package dev.codemode.benchmarks;

import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.JavaTools;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import tools.jackson.databind.JsonNode;

/** Whole runs: a worker, the gate and the journal on disk, with tools in this process. */
@State(Scope.Benchmark)
public class RunBenchmark {
    private static final int ROWS_PER_MB = 10_000;

    @State(Scope.Benchmark)
    public static class Size {
        @Param({"1", "10"})
        public int times;
    }

    record Count(int n) {}

    private final ScratchFolder home = ScratchFolder.create();
    private final Map<Integer, List<Map<String, Object>>> rows = new ConcurrentHashMap<>();
    private final Codemode codemode = Codemode.builder()
            .home(home.path())
            .configJson("{\"codemode\": {\"promotion\": \"off\"}}")
            .source(JavaTools.named("up")
                    .read("next", "", Count.class, int.class, count -> count.n() + 1)
                    .write("store", "", Count.class, int.class, Count::n)
                    .read(
                            "rows",
                            "",
                            Count.class,
                            Object.class,
                            count -> rows.computeIfAbsent(count.n(), RunBenchmark::rows)))
            .build();

    @TearDown
    public void close() throws IOException {
        codemode.close();
        home.close();
    }

    @Benchmark
    public int trivialRun() {
        return run("1");
    }

    @Benchmark
    public int oneRoundTrip() {
        return run("await up.next({n: 1})");
    }

    @Benchmark
    public int hundredReads(Size size) {
        return run("let n = 0; while (n < %d) n = await up.next({n}); return n".formatted(100 * size.times));
    }

    /** Each waits for the disk. */
    @Benchmark
    public int tenJournalledWrites(Size size) {
        return run("for (let n = 0; n < %d; n++) await up.store({n}); return 1".formatted(10 * size.times));
    }

    @Benchmark
    public int resumeAfterHundredReads(Size size) {
        Reply first =
                codemode.run("let n = 0; while (n < %d) n = await up.next({n}); return n".formatted(100 * size.times));
        return codemode.run(RunRequest.resuming(first.run())).resultAs(int.class);
    }

    @Benchmark
    public int megabyteIn(Size size) {
        return run("(await up.rows({n: %d})).length".formatted(ROWS_PER_MB * size.times));
    }

    @Benchmark
    public int megabyteOut(Size size) {
        return codemode.run("Array.from({length: %d}, (_, id) => ({id, text: 'x'.repeat(80)}))"
                        .formatted(ROWS_PER_MB * size.times))
                .resultAs(JsonNode.class)
                .size();
    }

    private int run(String code) {
        return codemode.run(code).resultAs(int.class);
    }

    private static List<Map<String, Object>> rows(int count) {
        return IntStream.range(0, count)
                .mapToObj(id -> Map.<String, Object>of("id", id, "text", "x".repeat(80)))
                .toList();
    }
}
