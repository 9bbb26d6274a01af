package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.store.Database;
import dev.codemode.store.PostgresUrl;
import dev.codemode.testing.Patience;
import dev.codemode.testing.TestPostgres;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** PostgreSQL ends every connection again and again, as it does when it restarts, and so frees every lock. */
@Tag("slow")
class LostDatabaseTest {
    private static final int ORDERS = 6;
    private static final int STEPS = 8;
    private static final int OUTAGES = 5;
    private static final String SCRIPT = """
            const outcomes = []
            for (let step = 0; step < %d; step++) {
              outcomes.push(await up.write({order: arg, step, ms: 10}).then(() => "done", error => error.code))
            }
            return outcomes
            """.formatted(STEPS);

    @Test
    void requestsThatAreSentAgainToEitherNodeRepeatNoWrite() throws Exception {
        String address = TestPostgres.newDatabase();
        String settings = "{\"database\": \"" + address + "\"}";
        try (TestGateway a = new TestGateway(settings);
                TestGateway b = new TestGateway(settings);
                Database database = Database.postgres(new PostgresUrl(address));
                ExecutorService clients = Executors.newVirtualThreadPerTaskExecutor()) {
            Supplier<List<String>> writes = () ->
                    Stream.of(a, b).flatMap(node -> node.up.received().stream()).toList();
            List<Future<Reply>> replies = IntStream.range(0, ORDERS)
                    .mapToObj(order -> clients.submit(() -> sendUntilDone(order, List.of(a, b))))
                    .toList();
            long ended = 0;
            Random random = new Random(20);
            for (int outage = 1; outage <= OUTAGES; outage++) {
                int due = outage * ORDERS + random.nextInt(ORDERS);
                Patience.await()
                        .pollInterval(Duration.ofMillis(2))
                        .until(() ->
                                writes.get().size() >= due || replies.stream().allMatch(Future::isDone));
                ended += database.peek(sql -> sql.number("""
                        select count(pg_terminate_backend(pid)) from pg_stat_activity
                        where datname = current_database() and pid <> pg_backend_pid()
                        """));
            }
            assertThat(ended).isPositive();
            for (int order = 0; order < ORDERS; order++) {
                JsonNode outcomes = replies.get(order).get().result();
                for (int step = 0; step < STEPS; step++) {
                    boolean arrived =
                            writes.get().contains("write {\"order\":%d,\"step\":%d,\"ms\":10}".formatted(order, step));
                    assertThat(outcomes.path(step).stringValue())
                            .isIn(arrived ? List.of("done", "OUTCOME_UNKNOWN") : List.of("OUTCOME_UNKNOWN"));
                }
            }
            assertThat(writes.get()).doesNotHaveDuplicates();
        }
    }

    private static Reply sendUntilDone(int order, List<TestGateway> nodes) {
        RunRequest request =
                RunRequest.of(SCRIPT).withArgument(Json.parse("" + order)).withKey("order " + order);
        AtomicInteger tries = new AtomicInteger(order);
        return Patience.await()
                .until(() -> nodes.get(tries.getAndIncrement() % nodes.size()).run(request), Reply::ok);
    }
}
