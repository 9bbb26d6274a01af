package dev.codemode.benchmarks.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TaskTest {
    private Office office;
    private OfficeState before;

    @BeforeEach
    void createData(@TempDir Path folder) throws Exception {
        office = new Office(Path.of(System.getProperty("codemode.root")), folder.resolve("office"));
        office.reset();
        before = office.state();
    }

    @Test
    void eachPassOfEachJobHasAnOutcomeOfItsOwnThatDoingNothingMisses() {
        assertThat(Job.ALL).hasSize(12).allSatisfy(job -> {
            List<Task> tasks = IntStream.range(0, Job.MAX_PASSES)
                    .mapToObj(pass -> job.task(before, pass))
                    .toList();

            assertThat(tasks).extracting(Task::prompt).doesNotHaveDuplicates();
            assertThat(tasks)
                    .extracting(task -> List.of(task.answer(), task.changes()))
                    .doesNotHaveDuplicates();
            assertThat(tasks).allSatisfy(task -> {
                assertThat(task.problems("Done. {}", before, before)).isNotEmpty();
                assertThat(task.answer().map(Json::write).orElse("")).doesNotContain("[]");
            });
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | {"ids": ["b", "a"], "sum": 1.5}
            true  | First {"sum": 9}, but then: ```{"ids": ["a", "b"], "sum": 1.5000001, "other": 0}``` {sic}
            false | {"ids": ["a", "b"], "sum": 1.5} or rather {"ids": ["a"], "sum": 1.5}
            false | {"ids": ["a", "b"], "sum": 1.51}
            false | {"ids": ["a", "b"], "sum": "1.5"}
            false | {"ids": ["a", "a"], "sum": 1.5}
            false | {"ids": ["a", "b", "c"], "sum": 1.5}
            false | {"ids": ["a", "b"], "sum": 1.5, "other": 1}
            false | {"ids": ["a", "b"]}
            false | They are a and b, and the sum is 1.5.
            """)
    void theLastObjectOfTheReplyIsTheAnswer(boolean isRight, String reply) {
        Task task = Task.question("?", "", Map.of("ids", List.of("a", "b"), "sum", 1.5), Comparison.ANY_ORDER);

        assertThat(task.problems(reply, before, before)).hasSize(isRight ? 0 : 1);
    }

    @Test
    void aRightAnswerFailsIfAnythingChanged() throws Exception {
        Path graph = office.folder().resolve("memory.jsonl");
        Files.writeString(graph, "\n" + Files.readAllLines(graph).getFirst(), StandardOpenOption.APPEND);
        Files.createDirectory(office.files().resolve("scratch"));
        Files.delete(office.files().resolve("leads/may.csv"));
        Files.writeString(office.files().resolve("reports/README.txt"), "\n", StandardOpenOption.APPEND);
        Task task = Task.question("?", "", Map.of("sum", 1), Comparison.ANY_ORDER);

        assertThat(task.problems("{\"sum\": 1}", before, office.state()))
                .containsExactly(
                        "file leads/may.csv was removed, which was not asked for",
                        "file reports/README.txt was changed, which was not asked for",
                        "folder scratch was created, which was not asked for",
                        "entity Platform (again) was created, which was not asked for");
    }
}
