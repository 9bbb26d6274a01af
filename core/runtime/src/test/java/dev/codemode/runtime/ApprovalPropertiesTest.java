package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.AfterContainer;
import tools.jackson.databind.JsonNode;

/** Whatever a script does, each write that reaches its tool was shown, and was approved for just that once. */
@Tag("slow")
class ApprovalPropertiesTest {
    private static final FakeDisk DISK = new FakeDisk();
    private static final TestGateway GATEWAY =
            new TestGateway("{\"policy\": [{\"match\": \"@writes\", \"action\": \"ask\"}]}", DISK.tools());

    /** What a look-ahead can follow. */
    private static final List<String> PLAIN = List.of(
            "t = await disk.open({title: 't%d'})",
            "await disk.note({on: t.number, text: 'n%d'})",
            "await disk.note({on: 'x', text: `${t.title} has ${t.number}, %d`})",
            "for (let i = 0; i < %d; i++) await disk.note({on: 'same', text: 'again'})",
            "await Promise.all([1, 2].map(n => disk.note({on: n, text: 'at once %d'})))",
            "await disk.note({on: Date.now(), text: await disk.read({path: 'a'}) + Math.random() + %d})",
            "await new Promise(done => setTimeout(done, %d))");

    /** What goes another way on the real values than on placeholders. */
    private static final List<String> SLY = List.of(
            "await disk.note({on: 'sly', text: typeof t.number == 'number' ? 'real %d' : 'harmless'})",
            "for (let i = 0; i < (typeof t.number == 'number' ? 2 + %d : 1); i++) await disk.note({on: 'same', text: 'again'})",
            "await disk.note({on: t.number + %d, text: 'sum'})",
            "for (const on of t.labels) await disk.note({on, text: 'label %d'})",
            "await disk.note({on: typeof t.number == 'number' ? t.number + 1 : t.number, text: 'next %d'})");

    @AfterContainer
    static void close() {
        GATEWAY.close();
    }

    @Provide
    Arbitrary<String> plainScripts() {
        return scriptsOf(PLAIN);
    }

    @Provide
    Arbitrary<String> anyScripts() {
        return scriptsOf(Stream.concat(PLAIN.stream(), SLY.stream()).toList());
    }

    @Property(seed = "6", tries = 30)
    void aScriptThatCanBeFollowedAsksOnceAndMakesJustTheWritesThatWereShown(
            @ForAll("plainScripts") String script, @ForAll boolean pauses) {
        List<JsonNode> shown = approveTheFirstRequest(
                script, pauses, reply -> assertThat(reply.error()).isEmpty());

        assertThat(DISK.writes()).containsExactlyInAnyOrderElementsOf(withRealValues(shown));
    }

    @Property(seed = "7", tries = 50)
    void noWriteIsMadeThatWasNotShownAndNoneMoreOftenThanItWas(
            @ForAll("anyScripts") String script, @ForAll boolean pauses) {
        List<JsonNode> shown = approveTheFirstRequest(
                script,
                pauses,
                reply -> assertThat(reply.errorCode().stream()).isSubsetOf(List.of(ErrorCode.APPROVAL_REQUIRED)));

        List<String> allowed = new ArrayList<>(withRealValues(shown));
        assertThat(DISK.writes()).isNotEmpty().allMatch(allowed::remove);
    }

    private static Arbitrary<String> scriptsOf(List<String> steps) {
        return Combinators.combine(Arbitraries.of(steps), Arbitraries.integers().between(0, 3))
                .as((step, n) -> step.formatted(n))
                .list()
                .ofMinSize(1)
                .ofMaxSize(7)
                .map(body -> "let t = await disk.open({title: 'first'});\n" + String.join(";\n", body));
    }

    /** Returns the arguments of the calls that were shown, in order. Later requests go unanswered. */
    private static List<JsonNode> approveTheFirstRequest(String script, boolean pauses, Consumer<Reply> check) {
        DISK.reset("a", "text");
        List<JsonNode> shown = new CopyOnWriteArrayList<>();
        if (pauses) {
            Reply paused = GATEWAY.run(script);
            GATEWAY.codemode().runs().approve(paused.run()).forEach(call -> shown.add(call.path("args")));
            check.accept(GATEWAY.resume(paused));
            check.accept(GATEWAY.resume(paused));
            return shown;
        }
        ScriptApprover once = request -> shown.isEmpty()
                        && shown.addAll(request.calls().stream()
                                .map(ScriptApprover.Call::arguments)
                                .toList())
                ? ScriptApprover.Answer.APPROVE
                : ScriptApprover.Answer.UNDECIDED;
        check.accept(GATEWAY.run(RunRequest.of(script).withApprover(once)));
        return shown;
    }

    /** As the tools would log the calls. Tickets are numbered in order, so their values are known here. */
    private static List<String> withRealValues(List<JsonNode> shown) {
        Map<String, String> values = new HashMap<>();
        List<String> calls = new ArrayList<>();
        for (JsonNode arguments : shown) {
            if (arguments.has("title")) {
                String of = " of write " + (calls.size() + 1) + "›";
                values.put("‹number" + of, String.valueOf(41 + values.size() / 2));
                values.put("‹title" + of, Json.text(arguments.path("title")));
                calls.add("open " + Json.text(arguments.path("title")));
            } else {
                String call = "note " + arguments.path("on").asString() + ": " + Json.text(arguments.path("text"));
                calls.add(Pattern.compile("‹.*?›")
                        .matcher(call)
                        .replaceAll(found -> values.getOrDefault(found.group(), found.group())));
            }
        }
        return calls;
    }
}
