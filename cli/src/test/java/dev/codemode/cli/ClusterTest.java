package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.testing.TestPostgres;
import dev.codemode.testing.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Two nodes, each with a home of its own, on one PostgreSQL database. */
@Tag("slow")
class ClusterTest {
    private static final int JOBS = 24;
    private static final int STEPS = 6;

    private final List<User> operators = new ArrayList<>();

    @Test
    void nodesAreInterchangeableAndKillingOneRepeatsNoWrite(@TempDir Path folder) throws Exception {
        String settings = """
                {"database": "%s", "jobs": {"concurrency": 4}, "policy": [{"match": "up.remove", "action": "ask"}],
                 "triggers": {"tick": {"snippet": "tick", "everyMs": 1000}}}
                """.formatted(TestPostgres.newDatabase());
        for (String name : List.of("a", "b")) {
            operators.add(new User(Files.createDirectory(folder.resolve(name))));
            operators.getLast().configure(settings);
        }
        try (User.Served doomed = operators.getFirst().serve("serve", "--port", "0");
                User.Served survivor = operators.getLast().serve("serve", "--port", "0")) {
            Web a = new Web(doomed.url(), "");
            Web b = new Web(survivor.url(), "");
            a.eval("// @name: tick\n1");
            checkThatEitherServes(a, b);

            a.post(
                    "/api/snippets",
                    Json.write(Map.of(
                            "name",
                            "steps",
                            "source",
                            "for (let step = 0; step < %d; step++) await up.write({job: args.job, step, id: crypto.randomUUID(), ms: 60})"
                                    .formatted(STEPS))));
            List<String> jobs = IntStream.range(0, JOBS)
                    .mapToObj(job -> b.queue("steps?delay_ms=500", "{\"job\": " + job + "}"))
                    .toList();
            await().atMost(User.PATIENCE)
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> writes(operators.getFirst()).size() >= STEPS);
            doomed.process().destroyForcibly();

            List<JsonNode> ended = jobs.stream().map(b::awaitEnd).toList();
            List<String> writes = new ArrayList<>(writes(operators.getFirst()));
            writes.addAll(writes(operators.getLast()));
            assertThat(writes).doesNotHaveDuplicates();
            assertThat(ended).anyMatch(job -> job.path("attempts").intValue() > 1);
            for (int job = 0; job < JOBS; job++) {
                JsonNode state = ended.get(job);
                if (state.path("state").stringValue().equals("done")) {
                    assertThat(writes).contains(job + "/0", job + "/" + (STEPS - 1));
                } else {
                    assertThat(state.path("state").stringValue() + " "
                                    + state.path("error").stringValue())
                            .isEqualTo("unknown OUTCOME_UNKNOWN");
                }
            }
            checkThatNoTickFiredTwice(b);
        }
    }

    private static void checkThatEitherServes(Web a, Web b) {
        String session = a.openSession();
        a.executeIn(session, "'from a'");
        assertThat(b.executeIn(session, "$results[0]").body()).contains("from a");
        assertThat(b.post("/api/snippets/tick", "").json().path("result").intValue())
                .isOne();
        String run = a.eval("await up.write({once: true}); return up.remove()")
                .json()
                .path("run")
                .stringValue();
        b.post("/api/runs/" + run + "/approve", "");
        assertThat(b.post("/api/runs", "{\"resume\": \"" + run + "\"}").body()).contains("removed");
    }

    /** Each node firing for itself would make two jobs a second. */
    private static void checkThatNoTickFiredTwice(Web node) {
        List<Instant> ticks = node.get("/api/jobs?limit=1000")
                .json()
                .valueStream()
                .filter(job -> job.has("trigger"))
                .map(job -> Instant.parse(job.path("createdAt").stringValue()))
                .toList();
        assertThat(ticks)
                .hasSizeBetween(
                        2,
                        (int) Duration.between(ticks.getLast(), ticks.getFirst())
                                        .toSeconds()
                                + 3);
    }

    private static List<String> writes(User operator) throws IOException {
        return operator.upstreamLog().stream()
                .map(Json::parse)
                .filter(call -> Json.text(call.path("tool")).equals("write"))
                .map(call -> call.at("/args/job") + "/" + call.at("/args/step"))
                .toList();
    }
}
