package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.testing.Patience;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Undoing, with a user's own recipes for a store of keys and values. */
@Tag("stored")
class UndoTest {
    private static final String RECIPES = """
            export default {
              set: {
                before: (store, {key}) => store.get({key}),
                unchanged: async (store, {args}) => await store.get({key: args.key}) === args.value,
                reverse: ({args, before}) => [setting(args.key, before)],
              },
            }
            const setting = (key, value) => ({tool: "set", args: {key, value}})
            """;
    private static final String TWO_WRITES =
            "await store.set({key: 'a', value: '1'}); await store.set({key: 'b', value: '2'})";
    private static final String ASK = "{\"policy\": [{\"match\": \"store.set\", \"action\": \"ask\"}]}";

    private static final Store STORE = new Store();

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}", STORE);

    private static final class Store implements ToolSource {
        final Map<String, String> values = new ConcurrentHashMap<>();
        final List<String> received = new CopyOnWriteArrayList<>();
        final AtomicBoolean loseNextAnswer = new AtomicBoolean();
        volatile CountDownLatch open = new CountDownLatch(0);

        @Override
        public String name() {
            return "store";
        }

        @Override
        public CompletableFuture<Listing> listing() {
            JsonNode tools = Json.parse("""
                    [{"name": "get", "annotations": {"readOnlyHint": true}}, {"name": "set"}, {"name": "notify"}]""");
            return CompletableFuture.completedFuture(
                    new Listing("", tools.valueStream().map(Tool::fromMcp).toList()));
        }

        @Override
        public ToolResult call(ToolCall call) throws InterruptedException {
            String key = Json.text(call.arguments().path("key"));
            received.add(call.tool().name() + " " + key);
            call.onSent().run();
            if (call.tool().name().equals("set")) {
                open.await();
                values.put(key, Json.text(call.arguments().path("value")));
                if (loseNextAnswer.getAndSet(false)) {
                    throw new SourceException(SourceException.Kind.LOST, "it died");
                }
            }
            return ToolResult.of(Json.string(values.getOrDefault(key, "")));
        }
    }

    @BeforeEach
    void startAfresh() throws IOException {
        STORE.values.putAll(Map.of("a", "A", "b", "B"));
        STORE.received.clear();
        Files.writeString(GATEWAY.home.resolve("recipes.js"), RECIPES);
        configure("{}");
    }

    @Test
    void aWriteThatWaitsShowsWhatItWouldReplace() throws IOException {
        configure(ASK);

        JsonNode paused = GATEWAY.codemode().runs().show(GATEWAY.run(TWO_WRITES).run());

        assertThat(paused.at("/approvals/0/calls/1/change")).isEqualTo(Json.parse("""
                {"before": {"key": "b", "value": "B"}, "after": {"key": "b", "value": "2"}}"""));
        assertThat(STORE.received).containsExactly("get a", "get b");
    }

    @Test
    void theWritesOfAWholeChainAreReversedLastFirst() {
        Reply failed = GATEWAY.run("await store.set({key: 'a', value: '1'}); throw new Error('no')");
        assertThat(GATEWAY.resume(failed, TWO_WRITES).ok()).isTrue();
        assertThat(STORE.received).containsExactly("get a", "set a", "get b", "set b");

        Reply undo = undo(failed.run());

        assertThat(undo.result()).isEqualTo(Json.parse("""
                {"undoes": "%s", "left": [], "asBefore": 0, "undone": [
                  {"tool": "store.set", "args": {"key": "b", "value": "2"}},
                  {"tool": "store.set", "args": {"key": "a", "value": "1"}}]}""".formatted(failed.run())));
        assertValues("A", "B");
    }

    @Test
    void undoingTwiceDoesNothingMoreEvenIfTheWriteIsMadeAgain() {
        String run = run(TWO_WRITES);
        var _ = undo(run);
        STORE.values.put("a", "1");
        STORE.received.clear();

        assertThat(summary(undo(run))).isEqualTo("0 undone, 2 as before, left []");
        assertThat(STORE.received).isEmpty();
    }

    @Test
    void anUndoCanBeUndone() {
        Reply undo = undo(run(TWO_WRITES));

        assertThat(summary(undo(undo.run()))).isEqualTo("2 undone, 0 as before, left []");
        assertValues("1", "2");
    }

    @Test
    void whatHasChangedHasNoRecipeOrWasNeverAnsweredIsListed() {
        STORE.loseNextAnswer.set(true);
        String run = run("""
                await store.set({key: "a", value: "1"}).catch(() => {})
                await store.set({key: "b", value: "2"})
                await store.notify({})
                await up.write({})
                """);
        STORE.values.put("b", "own");

        assertThat(summary(undo(run)))
                .isEqualTo("0 undone, 0 as before, left [no_recipe, no_recipe, changed, unknown]");
        assertValues("1", "own");
    }

    @Test
    void aReversalThatWasNeverAnsweredIsCheckedAndNotRepeated() {
        String run = run(TWO_WRITES);
        STORE.loseNextAnswer.set(true);
        assertThat(summary(undo(run))).isEqualTo("1 undone, 0 as before, left [unknown]");
        STORE.received.clear();

        assertThat(summary(undo(run))).isEqualTo("0 undone, 2 as before, left []");
        assertThat(STORE.received).containsOnly("get b");
    }

    @Test
    void aReversalThatWasNeverAnsweredAndCannotBeCheckedIsNotRepeated() throws IOException {
        Files.writeString(GATEWAY.home.resolve("recipes.js"), RECIPES.replaceFirst("unchanged:.*", ""));
        String run = run(TWO_WRITES);
        STORE.loseNextAnswer.set(true);
        var _ = undo(run);
        STORE.received.clear();

        assertThat(summary(undo(run))).isEqualTo("0 undone, 1 as before, left [unknown]");
        assertThat(STORE.received).isEmpty();
    }

    @Test
    void whatThePolicyDeniedIsTriedAgainByTheNextUndo() throws IOException {
        String run = run(TWO_WRITES);
        configure("{\"policy\": [{\"match\": \"store.set\", \"args\": {\"key\": \"a\"}, \"action\": \"deny\"}]}");
        assertThat(summary(undo(run))).isEqualTo("1 undone, 0 as before, left [failed]");
        assertValues("1", "B");

        configure("{}");
        assertThat(summary(undo(run))).isEqualTo("1 undone, 1 as before, left []");
        assertValues("A", "B");
    }

    @Test
    void aPreviewSendsNoWriteAndCanBeApproved() throws IOException {
        String run = run(TWO_WRITES);
        configure(ASK);

        Reply preview = GATEWAY.codemode().runs().previewUndo(run);
        assertThat(summary(preview)).isEqualTo("2 undone, 0 as before, left []");
        assertThat(preview.calls())
                .extracting(call -> call.arguments().path("value").asString())
                .containsExactly("B", "A");
        assertValues("1", "2");

        var _ = GATEWAY.codemode().runs().approve(preview.run());
        assertThat(summary(undo(run))).isEqualTo("2 undone, 0 as before, left []");
        assertValues("A", "B");
    }

    @Test
    void whatChangesWhileAnUndoIsPausedIsLeft() throws IOException {
        String run = run(TWO_WRITES);
        configure(ASK);
        Reply paused = undo(run);
        assertThat(paused.pending()).hasSize(2);
        var _ = GATEWAY.codemode().runs().approve(paused.run());
        STORE.values.put("b", "own");
        GATEWAY.restart();

        assertThat(summary(undo(run))).isEqualTo("1 undone, 0 as before, left [changed]");
        assertValues("A", "own");
    }

    @Test
    void whatChangesWhileAPersonIsBeingAskedIsLeft() throws IOException {
        String run = run(TWO_WRITES);
        configure(ASK);

        Reply undo = GATEWAY.run(RunRequest.undoing(run).withApprover((_, _) -> {
            STORE.values.put("b", "own");
            return Approver.Decision.APPROVED;
        }));

        assertThat(summary(undo)).isEqualTo("1 undone, 0 as before, left [changed]");
        assertValues("A", "own");
    }

    @Test
    void neitherTheReadBeforehandNorTheCheckComesFromTheCache() throws IOException {
        configure("{\"cache\": {\"ttlMs\": 600000}}");
        var _ = run("store.get({key: 'a'})");
        STORE.values.put("a", "later");
        String run = run(TWO_WRITES + "; await store.get({key: 'b'})");
        STORE.values.put("b", "own");

        assertThat(summary(undo(run))).isEqualTo("1 undone, 0 as before, left [changed]");
        assertValues("later", "own");
    }

    @ParameterizedTest
    @CsvSource({"deny", "ask"})
    void aReadThatThePolicyRefusesIsNotSentAndTheWriteIs(String action) throws IOException {
        configure("{\"policy\": [{\"match\": \"store.get\", \"action\": \"%s\"}]}".formatted(action));
        String run = run("store.set({key: 'a', value: '1'})");

        assertThat(STORE.received).containsExactly("set a");
        Reply undo = undo(run);
        assertThat(summary(undo)).isEqualTo("0 undone, 0 as before, left [irreversible]");
        assertThat(TestGateway.at(undo, "/result/left/0/message"))
                .startsWith("nothing was read beforehand: ")
                .contains("store.get");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            export default {                                                           | its recipe failed: SyntaxError
            const recipes = {}                                                         | has no line that starts with `export default`
            export default {set: {}}                                                   | has no reverse function
            export default {set: {reverse: () => 1}}                                   | must return an array
            export default {set: {reverse: () => [{tool: "absent"}]}}                  | absent
            export default {set: {before: s => s.notify({}), reverse: () => []}}       | nothing was read beforehand
            export default {set: {before() { for (;;) {} }, reverse: () => []}}        | the read took too long
            """)
    void aBrokenRecipeFailsNoWriteAndIsReported(String recipes, String message) throws IOException {
        Files.writeString(GATEWAY.home.resolve("recipes.js"), recipes);
        String run = run(TWO_WRITES);

        assertThat(TestGateway.at(undo(run), "/result/left/1/message")).contains(message);
        assertThat(STORE.received).containsExactly("set a", "set b");
    }

    @Test
    void aWriteThatHangsDoesNotHoldUpTheNextForEverAndItsRunCannotBeUndoneMeanwhile() {
        STORE.open = new CountDownLatch(1);
        CompletableFuture<String> run = CompletableFuture.supplyAsync(
                () -> run("await Promise.all(['a', 'b'].map(key => store.set({key, value: '1'})))"));
        try {
            Patience.await().until(() -> STORE.received.contains("set b"));
            String id = Json.text(GATEWAY.codemode().runs().list(1).at("/0/run"));
            assertThat(undo(id).errorCode()).contains(ErrorCode.BUSY);
        } finally {
            STORE.open.countDown();
        }

        assertThat(summary(undo(run.join()))).isEqualTo("2 undone, 0 as before, left []");
    }

    @Test
    void onlyItsOwnerCanUndoARun() {
        Codemode ada = GATEWAY.codemode().as(new User("ada", User.Role.USER, true));
        Runs other =
                GATEWAY.codemode().as(new User("bob", User.Role.USER, true)).runs();
        String run = ada.run(TWO_WRITES).run();

        assertThatThrownBy(() -> other.undo(run)).isInstanceOf(NotFoundException.class);
        assertThatThrownBy(() -> undo(run)).isInstanceOf(NotAllowedException.class);
        assertValues("1", "2");
        assertThat(summary(ada.runs().undo(run))).isEqualTo("2 undone, 0 as before, left []");
    }

    @Test
    void aServerWithoutTheSettingGetsNoRead() throws IOException {
        GATEWAY.configure("{}", "{}");
        String run = run(TWO_WRITES);

        assertThat(STORE.received).containsExactly("set a", "set b");
        assertThat(summary(undo(run))).isEqualTo("0 undone, 0 as before, left [no_recipe, no_recipe]");
    }

    static String summary(Reply undo) {
        assertThat(undo.ok()).as(undo.toString()).isTrue();
        JsonNode report = undo.result();
        return "%d undone, %s as before, left %s"
                .formatted(
                        report.path("undone").size(),
                        report.path("asBefore"),
                        report.path("left").findValuesAsString("reason"));
    }

    /** The entry of a disabled server is read all the same, and the program's own source takes its name. */
    private static void configure(String settings) throws IOException {
        GATEWAY.configure("{\"store\": {\"disabled\": true, \"undo\": \"recipes.js\"}}", settings);
    }

    private static String run(String code) {
        Reply reply = GATEWAY.run(code);
        assertThat(reply.ok()).as(reply.toString()).isTrue();
        return reply.run();
    }

    private static Reply undo(String run) {
        return GATEWAY.codemode().runs().undo(run);
    }

    private static void assertValues(String a, String b) {
        assertThat(STORE.values).containsEntry("a", a).containsEntry("b", b);
    }
}
