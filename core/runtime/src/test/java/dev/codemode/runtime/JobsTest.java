package dev.codemode.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.internal.jobs.JobQueue;
import dev.codemode.store.Alarms;
import dev.codemode.store.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

@Tag("stored")
@Tag("slow")
class JobsTest {
    private static final String SETTINGS = """
            {"policy": [{"match": "up.drop", "action": "ask"}], "jobs": {"concurrency": 1, "maxQueued": 5}, "triggers": {%s
               "hook": {"snippet": "note", "webhook": {"secret": "It's a Secret to Everybody"}, "arg": {"fixed": 1}},
               "then": {"snippet": "note", "after": "first"},
               "else": {"snippet": "note", "after": "first", "on": "failure"}}}
            """;
    private static final JobOptions QUICK = new JobOptions(0, 50, 2, 1);

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway(SETTINGS.formatted(""));

    private final Jobs jobs = GATEWAY.codemode().jobs();
    private Node node;

    @BeforeAll
    static void addSnippets() throws InterruptedException {
        for (Map.Entry<String, String> snippet : Map.of(
                        "note", "await up.write(args); return 'noted'",
                        "two", "await up.write({step: 1}); return await up.read({step: 2})",
                        "first", "if (args.fail) throw new Error('no'); return 7",
                        "risky", "// @input: {\"type\": \"object\", \"required\": [\"id\"]}\nreturn up.drop(args)")
                .entrySet()) {
            GATEWAY.codemode().snippets().add(snippet.getKey() + ".js", snippet.getValue(), Optional.empty());
        }
    }

    @BeforeEach
    void start() {
        node = GATEWAY.codemode().startNode();
    }

    @AfterEach
    void stop() {
        node.close();
    }

    @Test
    void aRetryResumesAndADeadJobCanBeRevived() {
        GATEWAY.up.answerNext(CompletableFuture.completedFuture(ToolResult.ofText("written")));
        IntStream.range(0, 3).forEach(_ -> GATEWAY.up.failNext());
        String id = submit("two", "{}", QUICK);
        assertThat(awaitState(id, "dead").path("attempts").intValue()).isEqualTo(3);
        jobs.retry(id);
        assertThat(awaitState(id, "done").at("/reply/result/step").intValue()).isEqualTo(2);
        assertThat(GATEWAY.up.received()).hasSize(5).containsOnlyOnce("write {\"step\":1}");
    }

    @Test
    void aJobThatHasLostTooManyNodesSetsOffWhatFollowsAFailure() {
        String id = submit("first", "{}", new JobOptions(3_600_000, 50, 0, 1));
        Alarms.Alarm alarm = new Alarms.Alarm(JobQueue.ALARM, id + "/early", Instant.EPOCH, 50);
        try (Database database = GATEWAY.openDatabase()) {
            database.change(sql -> {
                sql.update("update jobs set state = 'RUNNING', losses = 5 where id = ?", id);
                Alarms.set(sql, alarm);
            });
            awaitState(id, "dead");
            await().until(() -> database.read(sql -> Alarms.timeOf(sql, JobQueue.ALARM, id + "/early"))
                    .isEmpty());
        }
        awaitIdle();
        assertThat(GATEWAY.up.received())
                .singleElement()
                .asString()
                .contains("\"code\":\"INTERNAL\"", "6 nodes died", "\"run\":\"r_");
    }

    @Test
    void aWriteOfUnknownOutcomeIsNeverSentAgain() {
        GATEWAY.up.loseNext();
        String id = submit("note", "{}", QUICK);
        awaitState(id, "unknown");
        jobs.retry(id);
        assertThat(awaitState(id, "unknown").path("error").stringValue()).isEqualTo("OUTCOME_UNKNOWN");
        assertThat(GATEWAY.up.received()).hasSize(1);
    }

    @Test
    void dueJobsGoByPriorityAndTheQueueHasABound() {
        node.close();
        String late = submit("note", "{\"n\": 0}", new JobOptions(3_600_000, 100, 0, 0));
        List<String> ids = Stream.of(10, 90, 50, 1)
                .map(priority -> submit("note", "{\"n\": " + priority + "}", new JobOptions(0, priority, 0, 0)))
                .toList();
        assertThatThrownBy(() -> submit("note", "{}", QUICK)).isInstanceOf(QueueFullException.class);
        jobs.cancel(ids.getLast());
        start();
        awaitState(ids.getFirst(), "done");
        assertThat(GATEWAY.up.received()).containsExactly("write {\"n\":90}", "write {\"n\":50}", "write {\"n\":10}");
        assertThat(jobs.cancel(late).path("attempts").intValue()).isZero();
    }

    @Test
    void aJobIsCancelledWhileItRunsOrHandedOnWhenItsNodeStops() {
        for (boolean cancel : List.of(true, false)) {
            GATEWAY.up.reset();
            CompletableFuture<ToolResult> never = new CompletableFuture<>();
            GATEWAY.up.answerNext(CompletableFuture.completedFuture(ToolResult.ofText("written")));
            GATEWAY.up.answerNext(never);
            String id = submit("two", "{}", new JobOptions(0, 50, 0, 0));
            await().until(() -> GATEWAY.up.received().size() == 2);
            if (cancel) {
                jobs.cancel(id);
            } else {
                node.close();
                start();
            }
            await().until(never::isCancelled);
            awaitState(id, cancel ? "cancelled" : "done");
            assertThat(GATEWAY.up.received()).containsOnlyOnce("write {\"step\":1}");
        }
    }

    @Test
    void aJobWaitsForApprovalAndGoesOnByItself() {
        assertThatThrownBy(() -> submit("risky", "{}", QUICK)).hasMessageContaining("'id' not found");
        String id = submit("risky", "{\"id\": 1}", QUICK);
        GATEWAY.codemode().runs().approve(awaitState(id, "waiting").path("run").stringValue());
        awaitState(id, "done");
        assertThat(GATEWAY.up.received()).containsExactly("drop {\"id\":1}");
        Jobs others =
                GATEWAY.codemode().as(new User("bob", User.Role.USER, false)).jobs();
        assertThatThrownBy(() -> others.show(id)).isInstanceOf(NotFoundException.class);
        assertThat(others.list(Optional.empty(), 10)).isEmpty();
    }

    @Test
    void aCompletionFiresOnceHoweverOftenItsRunIsResumed() {
        Reply reply = GATEWAY.run("snippets.first()");
        GATEWAY.resume(reply);
        String failing = submit("first", "{\"fail\": true}", QUICK);
        awaitState(failing, "dead");
        awaitIdle();
        assertThat(GATEWAY.up.received())
                .hasSize(2)
                .contains("write {\"result\":7,\"run\":\"" + reply.run() + "\"}")
                .anyMatch(call -> call.startsWith("write {\"error\":{\"code\":\"SCRIPT_ERROR\",\"message\":\"no\"}"));
    }

    @Test
    void aWebhookNeedsItsSignatureAndADeliveryCountsOnce() throws Exception {
        byte[] body = "{\"fixed\": 2, \"ref\": \"main\"}".getBytes(UTF_8);
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("It's a Secret to Everybody".getBytes(UTF_8), "HmacSHA256"));
        Map<String, String> headers = Map.of(
                "X-Hub-Signature-256",
                "sha256=" + HexFormat.of().formatHex(mac.doFinal(body)),
                "X-GitHub-Delivery",
                "1");
        Function<String, Optional<String>> header = name -> Optional.ofNullable(headers.get(name));
        Triggers triggers = GATEWAY.codemode().triggers();
        assertThatThrownBy(() -> triggers.receive("hook", "{}".getBytes(UTF_8), header))
                .isInstanceOf(NotAllowedException.class);
        assertThatThrownBy(() -> triggers.receive("hook", body, _ -> Optional.empty()))
                .isInstanceOf(NotAllowedException.class);
        triggers.setPaused("hook", true);
        assertThat(triggers.receive("hook", body, header)).isEmpty();
        triggers.setPaused("hook", false);
        triggers.receive("hook", body, header);
        triggers.receive("hook", body, header);
        awaitIdle();
        assertThat(GATEWAY.up.received()).containsExactly("write {\"fixed\":1,\"ref\":\"main\"}");
    }

    @Test
    void anIntervalThatIsAddedFiresWithoutARestart() throws IOException {
        GATEWAY.configure("{}", SETTINGS.formatted("\"tick\": {\"snippet\": \"note\", \"everyMs\": 1000},"));
        await().atMost(Duration.ofSeconds(30)).until(() -> GATEWAY.up.received().size() >= 2);
        assertThat(GATEWAY.codemode().triggers().list().path(0).toString()).contains("\"nextAt\"", "\"lastJob\"");
        GATEWAY.codemode().triggers().setPaused("tick", true);
        GATEWAY.configure("{}", SETTINGS.formatted(""));
        awaitIdle();
    }

    @Test
    void everyProblemWithTriggersIsReportedTogether(@TempDir Path home) {
        assertThatThrownBy(() -> Codemode.builder().home(home).configJson("""
                {"codemode": {"triggers": {
                  "a": {"snippet": "x", "cron": "* * *"}, "b": {"snippet": "x", "cron": "0 0 * * *", "timeZone": "Mars/Base"},
                  "c": {"snippet": "x", "after": "y"}, "d": {"snippet": "y", "after": "x"}, "e": {"snippet": "x", "everyMS": 5}}}}
                """).build())
                .hasMessageContainingAll(
                        "a.cron is no cron", "b.timeZone must be", "c would set itself off", "did you mean everyMs");
    }

    private String submit(String snippet, String argument, JobOptions options) {
        return jobs.submit(snippet, Json.parse(argument), options, Optional.empty())
                .path("job")
                .stringValue();
    }

    private JsonNode awaitState(String id, String state) {
        return await().atMost(Duration.ofSeconds(30))
                .until(
                        () -> jobs.show(id),
                        job -> job.path("state").stringValue().equals(state));
    }

    private void awaitIdle() {
        await().atMost(Duration.ofSeconds(30))
                .until(jobs::counts, counts -> counts.get("queued") + counts.get("running") == 0);
    }
}
