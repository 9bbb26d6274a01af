package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonValues;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.AfterContainer;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class ReplayPropertiesTest {
    private static final TestGateway GATEWAY =
            new TestGateway("{\"policy\": [{\"match\": \"up.drop\", \"action\": \"ask\"}]}");

    @AfterContainer
    static void close() {
        GATEWAY.close();
    }

    @Provide
    Arbitrary<JsonNode> values() {
        return JsonValues.upToDepth(3, 20, 4);
    }

    @Property(seed = "3", tries = 100)
    void aValueSurvivesTheArgumentAToolTheJournalAndTheHistory(@ForAll("values") JsonNode value) {
        Reply first = GATEWAY.run(
                RunRequest.of("[(await up.read({value: arg})).value]").withArgument(value));
        assertThat(first.result().path(0)).isEqualTo(value);
        assertThat(GATEWAY.resume(first).result().path(0)).isEqualTo(value);
        assertThat(GATEWAY.run("$results[" + first.index().orElseThrow() + "]")
                        .result()
                        .path(0))
                .isEqualTo(value);
    }

    /** Branches that run at once, each a row of calls, failures, timers and races that note when they end. */
    @Provide
    Arbitrary<String> scripts() {
        Arbitrary<String> step = Combinators.combine(
                        Arbitraries.of(
                                "up.read({steady: true, ms: %d})",
                                "up.write({ms: %d})",
                                "up.write({ms: %d, id: crypto.randomUUID(), after: trace.length})",
                                "up.write({ms: %d, at: Date.now(), r: Math.random()})",
                                "up.write({ms: %d, fail: true})",
                                "up.nope({ms: %d})",
                                "sleep(%d)",
                                "Promise.race([sleep(3), up.read({steady: true, ms: %d, race: true})])"),
                        Arbitraries.integers().between(0, 6))
                .as((call, ms) -> "trace.push([await " + call.formatted(ms) + ".catch(e => e.code), Date.now()]);");
        return step.list()
                .ofMinSize(1)
                .ofMaxSize(4)
                .map(steps -> "(async () => {" + String.join("\n", steps) + "})()")
                .list()
                .ofMinSize(1)
                .ofMaxSize(4)
                .map(branches ->
                        "const trace = [], sleep = ms => new Promise(done => setTimeout(done, ms));\nawait Promise.all(["
                                + String.join(",\n", branches) + "]);\n");
    }

    @Property(seed = "4", tries = 40)
    void aResumedScriptReachesTheSameResultAndRepeatsNoWrite(@ForAll("scripts") String script) {
        GATEWAY.up.reset();
        Reply first = GATEWAY.run(script + "return trace");
        List<String> madeWrites = madeWrites();
        assertThat(result(GATEWAY.resume(first))).isEqualTo(result(first));
        assertThat(madeWrites()).isEqualTo(madeWrites);
    }

    @Property(seed = "5", tries = 40)
    void aPausedScriptReachesTheVeryCallThatWasApprovedAndRepeatsNoWrite(@ForAll("scripts") String script) {
        GATEWAY.up.reset();
        Reply paused = GATEWAY.run(script + "await up.drop({trace}); return trace");
        long sent = writes();
        JsonNode approved = GATEWAY.codemode().runs().approve(paused.run());
        assertThat(result(GATEWAY.resume(paused))).isEqualTo(Json.write(approved.at("/0/args/trace")));
        assertThat(writes()).isEqualTo(sent + 1);
    }

    private static long writes() {
        return GATEWAY.up.received().stream()
                .filter(call -> !call.startsWith("read"))
                .count();
    }

    private static List<String> madeWrites() {
        return GATEWAY.up.received().stream()
                .filter(call -> !call.contains("fail") && !call.startsWith("read"))
                .toList();
    }
}
