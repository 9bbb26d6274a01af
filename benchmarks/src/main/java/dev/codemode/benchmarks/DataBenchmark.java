package dev.codemode.benchmarks;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.RunRequest;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Whole runs that make some data and work on it. Those that take long get a heavy worker while JMH warms up. */
@State(Scope.Benchmark)
public class DataBenchmark {
    /** The cases of data-work.js. */
    @Param({
        "group",
        "join",
        "localeCompare",
        "toLocaleString",
        "includes",
        "indexOf",
        "json",
        "structuredClone",
        "split",
        "splitByRegex",
        "matchAll",
        "test",
        "replace",
        "base64",
        "fill"
    })
    public String name = "";

    private final String script = Text.resource(DataBenchmark.class, "data-work.js");
    private final ScratchFolder home = ScratchFolder.create();
    private final Codemode codemode = Codemode.builder()
            .home(home.path())
            .keepWarm()
            .configJson("{\"codemode\": {\"promotion\": \"off\"}}")
            .build();

    @TearDown
    public void close() throws IOException {
        codemode.close();
        home.close();
    }

    @Benchmark
    public String work() {
        return codemode.run(RunRequest.of(script)
                        .withArgument(Json.object().put("name", name).put("times", 1)))
                .resultAs(String.class);
    }
}
