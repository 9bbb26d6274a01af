package dev.codemode.runtime.internal.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LearnerTest {
    @Test
    void oneUsersBacklogHoldsUpNobodyElseAndTheirCountsAreTakenTogether() throws InterruptedException {
        CompletableFuture<Boolean> stall = new CompletableFuture<>();
        List<Map<String, Integer>> lessons = new CopyOnWriteArrayList<>();
        try (Learner learner = new Learner()) {
            assertThat(learner.laneOf("ada").later(1, stall::join)).isTrue();
            Tally<String> adas = new Tally<>(learner.laneOf("ada"), lessons::add);
            IntStream.range(0, 100_000).forEach(_ -> adas.add(List.of("ada")));
            new Tally<String>(learner.laneOf("bob"), lessons::add).add(List.of("bob"));

            learner.laneOf("bob").catchUp();
            assertThat(lessons).containsExactly(Map.of("bob", 1));
            stall.complete(true);
        }
        assertThat(lessons).containsExactly(Map.of("bob", 1), Map.of("ada", 100_000));
    }
}
