package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.store.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Kills the gateway or its worker at random points of one long script, resuming until it ends. */
@Tag("slow")
class SigkillTest {
    private static final int WRITES = 120;
    private static final int KILLS = 4;
    private static final String SCRIPT = """
            const outcomes = []
            for (let n = 0; n < %d; n += 3) {
              const batch = [0, 1, 2].map(i => up.write({n: n + i, id: crypto.randomUUID(), at: Date.now(), ms: 10 + 10 * i}))
              outcomes.push(...await Promise.all(batch.map(call => call.then(() => "done", error => error.code))))
              await up.sleep({ms: 5})
            }
            return outcomes
            """.formatted(WRITES);

    @Test
    void noWriteReachesTheUpstreamTwiceAndTheStoreStaysIntact(@TempDir Path folder) throws Exception {
        User user = new User(folder);
        Random random = new Random(7);
        String run = user.run("eval", "--json", "0").json().path("run").stringValue();
        for (int kill = 0; kill < KILLS; kill++) {
            Process eval = user.launcher("eval", "--no-daemon", "--resume", run, SCRIPT)
                    .start();
            if (kill % 2 == 1) {
                awaitProgress(user, random, eval);
                eval.children()
                        .filter(child -> child.info().command().orElse("").endsWith("java"))
                        .forEach(ProcessHandle::destroyForcibly);
            }
            awaitProgress(user, random, eval);
            List<ProcessHandle> all = Stream.concat(Stream.of(eval.toHandle()), eval.descendants())
                    .toList();
            eval.toHandle().destroyForcibly();
            User.awaitEnd(all);
        }
        assertThat(user.run("runs", "list").stdout()).contains("interrupted");

        JsonNode outcomes = user.run("eval", "--resume", run).json();
        List<Integer> received = user.upstreamLog().stream()
                .map(Json::parse)
                .filter(call -> call.at("/args/n").isInt())
                .map(call -> call.at("/args/n").intValue())
                .toList();
        assertThat(received).doesNotHaveDuplicates();
        assertThat(outcomes).hasSize(WRITES);
        for (int n = 0; n < WRITES; n++) {
            assertThat(outcomes.path(n).stringValue())
                    .isIn(received.contains(n) ? List.of("done", "OUTCOME_UNKNOWN") : List.of("OUTCOME_UNKNOWN"));
        }
        try (Database database = Database.sqlite(user.home.resolve("codemode.db"))) {
            List<String> check = database.read(sql -> sql.list("pragma integrity_check", row -> row.getString(1)));
            assertThat(check).containsExactly("ok");
        }
    }

    private static void awaitProgress(User user, Random random, Process eval) throws IOException {
        int target = user.upstreamLog().size() + 1 + random.nextInt(10);
        await().atMost(User.PATIENCE)
                .pollInterval(Duration.ofMillis(1 + random.nextInt(15)))
                .until(() -> !eval.isAlive() || user.upstreamLog().size() >= target);
    }
}
