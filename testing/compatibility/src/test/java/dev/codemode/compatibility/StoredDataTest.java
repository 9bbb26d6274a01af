package dev.codemode.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Today's server opens what a release stored in the {@link Scenario}, and finishes its work. The shop is a new one, so
 * all the writes that it has are today's, and a read that gives the old stock came from the journal.
 */
@ParameterizedClass
@MethodSource("recordings")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StoredDataTest {
    private static final String NEW_SECRET = "the-second-shop-key";

    @TempDir
    private static Path folder;

    private static JsonNode facts;
    private static Shop shop;
    private static Server server;

    private final Release release;
    private final Store store;

    StoredDataTest(Release release, Store store) {
        this.release = release;
        this.store = store;
    }

    static Stream<Arguments> recordings() throws IOException {
        return Today.releases().stream()
                .flatMap(release -> Stream.of(Store.values()).map(store -> Arguments.of(release, store)));
    }

    @BeforeParameterizedClassInvocation
    static void open(Release release, Store store) throws IOException, InterruptedException, SQLException {
        facts = Json.read(store.folderIn(release).resolve("facts.json"));
        shop = new Shop(Scenario.STOCK + 1);
        Launcher launcher = store.launcher(Today.ROOT, Files.createTempDirectory(folder, "copy"), shop, NEW_SECRET);
        new StoredCopy(store.folderIn(release), facts.path("shop").stringValue(), shop.origin())
                .restore(store, launcher);
        server = Server.start(launcher);
    }

    @AfterParameterizedClassInvocation
    static void close() {
        if (server != null) {
            server.close();
        }
        shop.close();
    }

    /** First, since the other tests change some of it. */
    @Test
    @Order(1)
    void allThatTheReleaseShowedIsStillShown() throws IOException, InterruptedException {
        assertThat(facts.path("answers").properties()).isNotEmpty();
        for (Map.Entry<String, JsonNode> answer : facts.path("answers").properties()) {
            assertHasAll(answer.getKey(), server.get(answer.getKey()), answer.getValue());
        }
    }

    @Test
    void aFailedRunIsResumedWithoutRepeatingItsWrite() throws IOException, InterruptedException {
        goAheadOnOldStock(resume("failed").set("arg", Json.object().put("fail", false)));

        assertThat(shop.writes("pen", "ink"))
                .containsExactly(item("ink").put("count", Scenario.STOCK).put("receipt", "for pen"));
    }

    @Test
    void aPausedRunIsApprovedAndResumed() throws IOException, InterruptedException {
        assertThat(server.post("/api/runs/" + id("paused") + "/approve").findValuesAsString("tool"))
                .containsExactly("shop.refund");
        succeed(resume("paused"));

        assertThat(shop.writes("lamp", "bulb")).containsExactly(item("bulb"));
    }

    @Test
    void anApprovalThatWasGivenStillCounts() throws IOException, InterruptedException {
        succeed(resume("approved"));

        assertThat(shop.writes("vase")).containsExactly(item("vase"));
    }

    @Test
    void aDryRunIsSentWithTheDataThatItRead() throws IOException, InterruptedException {
        goAheadOnOldStock(resume("dry"));

        assertThat(shop.writes("desk")).containsExactly(item("desk").put("count", Scenario.STOCK));
    }

    @Test
    void aWriteThatWasNeverAnsweredIsNotSentAgain() throws IOException, InterruptedException {
        JsonNode reply = server.run(resume("unanswered"));

        assertThat(reply.at("/error/code").asString("")).as("%s", reply).isEqualTo("OUTCOME_UNKNOWN");
        assertThat(shop.writes(Shop.UNANSWERED_ITEM)).isEmpty();
    }

    @Test
    void aSealedSecretStandsForItsCurrentValue() throws IOException, InterruptedException {
        succeed(resume("sealed").put("code", """
                await shop.order({ item: "lock", key: arg.key })
                await shop.order({ item: "chain", key: arg.key })
                """));

        assertThat(shop.writes("lock", "chain")).containsExactly(item("chain").put("key", NEW_SECRET));
    }

    @Test
    void resultsAreKeptAndAddedTo() throws IOException, InterruptedException {
        JsonNode reply = succeed(script("return [$results[0].text, String($results[0].big), $results.length]")
                .put("session", Scenario.SESSION));

        assertThat(reply.path("result")).isEqualTo(Json.parse("[\"naïve \\u0000 ☃\", \"1180591620717411303424\", 2]"));
        assertThat(reply.path("index").intValue()).isEqualTo(2);
    }

    /** A new address comes first, so that it would get the old token if the old tokens were lost. */
    @Test
    void aMaskTokenStandsForTheSameValue() throws IOException, InterruptedException {
        JsonNode other = succeed(script("return 'other@example.com'"));
        succeed(script("await shop.order({ item: 'card', to: '[EMAIL_1]' })"));

        assertThat(other.path("result").stringValue()).matches("\\[EMAIL_\\d+]").isNotEqualTo("[EMAIL_1]");
        assertThat(shop.writes("card")).containsExactly(item("card").put("to", Scenario.ADDRESS));
    }

    @Test
    void aSnippetRunsAndIsRolledBack() throws IOException, InterruptedException {
        assertThat(result("return await snippets.version({})")).isEqualTo("two");

        server.post("/api/snippets/version/rollback", Json.object().put("version", 1));

        assertThat(result("return await snippets.version({})")).isEqualTo("one");
        assertThat(server.get("/api/snippets/version/history").size()).isEqualTo(3);
    }

    @Test
    void aRemovedSnippetIsBroughtBack() throws IOException, InterruptedException {
        assertThat(server.get("/api/snippets").findValuesAsString("name"))
                .contains("version")
                .doesNotContain("removed");

        server.post("/api/snippets/removed/rollback");

        assertThat(result("return await snippets.removed({})")).isEqualTo("back");
    }

    @Test
    void aSnippetFileIsLoaded() throws IOException, InterruptedException {
        assertThat(result("return await snippets.team.double({})")).isEqualTo("42");
    }

    @Test
    void earlierRunsCountTowardsAPromotion() throws IOException, InterruptedException {
        JsonNode reply = succeed(script(Scenario.repeated("screw")));

        assertThat(reply.propertyNames()).as("%s", reply).contains("promoted");
    }

    @Test
    void aRequestWithAnOldIdempotencyKeyWritesNothing() throws IOException, InterruptedException {
        JsonNode reply = server.post("/api/snippets/buy", item("clock"), Scenario.IDEMPOTENCY_KEY);

        assertThat(reply.at("/result/receipt").asString("")).as("%s", reply).isEqualTo("for clock");
        assertThat(shop.writes("clock")).isEmpty();
    }

    @Test
    void aQueuedJobIsRun() throws IOException, InterruptedException {
        JsonNode job = server.awaitJobLeaving(id("queuedJob"), "queued", "running");

        assertThat(job.path("state").asString("")).as("%s", job).isEqualTo("done");
        assertThat(shop.writes("chair")).containsExactly(item("chair"));
    }

    @Test
    void aWaitingJobGoesOnOnceItIsApproved() throws IOException, InterruptedException {
        String run = server.get("/api/jobs/" + id("waitingJob")).path("run").stringValue();
        server.post("/api/runs/" + run + "/approve");

        JsonNode job = server.awaitJobLeaving(id("waitingJob"), "queued", "running");

        assertThat(job.path("state").asString("")).as("%s", job).isEqualTo("done");
        assertThat(shop.writes("rug")).containsExactly(item("rug"));
    }

    @Test
    void theLoginIsUsedWithoutLoggingInAgain() throws IOException, InterruptedException {
        assertThat(result("return (await shop.stock({})).count")).isEqualTo(String.valueOf(Scenario.STOCK + 1));
        assertThat(shop.login().grants()).containsOnly("refresh_token");
    }

    /** An object may have gained members. */
    private void assertHasAll(String place, JsonNode current, JsonNode released) {
        if (released.isObject()) {
            released.forEachEntry((key, value) -> assertHasAll(place + "." + key, current.path(key), value));
        } else if (released.isArray() && released.size() == current.size()) {
            for (int index = 0; index < released.size(); index++) {
                assertHasAll(place + "[" + index + "]", current.path(index), released.path(index));
            }
        } else {
            assertThat((Object) current)
                    .as("%s, from %s on %s", place, release, store)
                    .isEqualTo(released);
        }
    }

    /** The stock has changed since the release read it, so the first resume stops and says so. */
    private void goAheadOnOldStock(ObjectNode resume) throws IOException, InterruptedException {
        assertThat(server.run(resume).at("/error/code").asString("")).isEqualTo("STALE_READ");
        succeed(resume);
    }

    private JsonNode succeed(ObjectNode request) throws IOException, InterruptedException {
        JsonNode reply = server.run(request);
        assertThat(reply.path("ok").asBoolean(false))
                .as("%s on %s: %s", release, store, reply)
                .isTrue();
        return reply;
    }

    private String result(String code) throws IOException, InterruptedException {
        return succeed(script(code)).path("result").asString();
    }

    private static String id(String name) {
        return facts.path("ids").required(name).stringValue();
    }

    private static ObjectNode resume(String name) {
        return Json.object().put("resume", id(name));
    }

    private static ObjectNode script(String code) {
        return Json.object().put("code", code);
    }

    private static ObjectNode item(String name) {
        return Json.object().put("item", name);
    }
}
