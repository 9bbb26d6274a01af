package dev.codemode.console;

import static dev.codemode.console.TeamFixture.ADA;
import static dev.codemode.console.TeamFixture.ADMIN;
import static dev.codemode.console.TeamFixture.BOB;
import static dev.codemode.console.TeamFixture.SERVER;
import static dev.codemode.console.TeamFixture.save;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Web;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import tools.jackson.databind.JsonNode;

@ExtendWith(TeamFixture.class)
class JobRoutesTest {
    private static final String LATER = "sum?delay_ms=3600000";

    @Test
    void aQueuedCallIsPolledAtItsLocationByItsUserOrAnAdmin() {
        Web.Answer queued = ADA.post("/api/snippets/sum?priority=7", "{\"a\": 5}", "Prefer", "wait=1, Respond-Async");
        assertThat(queued.status()).isEqualTo(202);
        assertThat(queued.header("Preference-Applied")).isEqualTo("respond-async");
        assertThat(queued.json().path("priority").intValue()).isEqualTo(7);
        String job = queued.header("Location");
        assertThat(ADA.awaitEnd(job).at("/reply/result").intValue()).isEqualTo(7);
        assertThat(ADMIN.get(job).json().path("user").stringValue()).isEqualTo("ada");
        assertThat(BOB.get(job).refusal()).startsWith("404 there is no job");
    }

    @Test
    void aJobIsCancelledByItsUserAndNotByAnother() {
        String job = ADA.queue(LATER, "{\"a\": 5}");
        assertThat(BOB.send("DELETE", job, "").refusal()).startsWith("404 there is no job");
        assertThat(ADA.post(job + "/retry", "").refusal()).endsWith("is queued, and needs no retry");
        JsonNode cancelled = ADA.send("DELETE", job, "").json();
        assertThat(cancelled.path("state").stringValue()).isEqualTo("cancelled");
        assertThat(ADA.get("/api/jobs?state=cancelled&limit=1").json()).containsExactly(cancelled);
    }

    @Test
    void aKeyGivesTheSameJobAsAHeaderOrAParameter() {
        String job = ADA.post(
                        "/api/snippets/order",
                        "{\"id\": \"tea\"}",
                        "Prefer",
                        "respond-async",
                        "Idempotency-Key",
                        "once")
                .header("Location");
        ADA.awaitEnd(job);
        assertThat(ADA.postJson("/api/jobs", Map.of("snippet", "order", "arg", Map.of("id", "tea"), "key", "once"))
                        .header("Location"))
                .isEqualTo(job);
        assertThat(SERVER.writes).containsExactly("order tea");
    }

    @Test
    void aJobIsTriedAsOftenAsItsOptionsSay() {
        save("failing", "throw 1");
        JsonNode dead = ADA.awaitEnd(ADA.queue("failing?retries=0", ""));
        assertThat(dead.asObject().retain("state", "attempts", "error"))
                .isEqualTo(Json.parse("{\"state\": \"dead\", \"attempts\": 1, \"error\": \"SCRIPT_ERROR\"}"));
    }

    @Test
    void aQueuedCallCannotBeADryRunAndIsNotQueuedAsARealOne() {
        assertThat(ADA.post("/api/snippets/order?dry_run=true", "{\"id\": \"tea\"}", "Prefer", "respond-async")
                        .refusal())
                .isEqualTo("400 there is no parameter dry_run here; there are delay_ms, priority, retries, backoff_ms");
    }

    @Test
    void aFullQueueAnswers429() {
        List<String> jobs =
                Stream.generate(() -> BOB.queue(LATER, "{\"a\": 5}")).limit(5).toList();
        assertThat(BOB.post("/api/snippets/" + LATER, "{\"a\": 5}", "Prefer", "respond-async")
                        .refusal())
                .isEqualTo("429 5 jobs are queued already (jobs.maxQueued)");
        jobs.forEach(job -> BOB.send("DELETE", job, ""));
    }

    @Test
    void onlyAnAdminSeesAndFiresTriggers() {
        assertThat(ADA.get("/api/triggers").refusal()).isEqualTo("403 only an admin can see the triggers");
        assertThat(ADA.post("/api/triggers/push/fire", "").refusal()).isEqualTo("403 only an admin can steer triggers");
        Web.Answer fired = ADMIN.post("/api/triggers/push/fire", "{\"arg\": {\"a\": 3}}");
        assertThat(fired.status()).isEqualTo(202);
        assertThat(ADMIN.awaitEnd(fired.header("Location")).at("/reply/result").intValue())
                .isEqualTo(4);
        assertThat(ADMIN.get("/api/triggers").json().at("/0/lastJob/job"))
                .isEqualTo(fired.json().path("job"));
    }
}
