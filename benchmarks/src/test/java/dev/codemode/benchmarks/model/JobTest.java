package dev.codemode.benchmarks.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each job's check, against a script that does the job on the real servers and one that makes a small slip. */
@Tag("slow")
@Tag("extended")
class JobTest {
    @TempDir
    Path folder;

    @Test
    void aRightScriptPassesEveryJob() throws Exception {
        assertThat(problemsByJob(true))
                .hasSize(12)
                .allSatisfy((job, problem) -> assertThat(problem).as(job).isEmpty());
    }

    @Test
    void oneSlipFailsEveryJob() throws Exception {
        assertThat(problemsByJob(false))
                .hasSize(12)
                .allSatisfy((job, problem) -> assertThat(problem)
                        .as(job)
                        .matches(
                                switch (job) {
                                    case "cancel-pending" -> "order W\\d+ was changed, which was not asked for";
                                    case "archive-tmp" -> "file inbox/.*\\.txt was removed, which was not asked for";
                                    case "todo-report" -> "file reports/.* is .*, and should be .*";
                                    case "team-note" -> "entity .* was not changed";
                                    case "import-leads" -> "entity .* is .*\"person\".*, and should be .*\"lead\".*";
                                    default -> "the answer is .*, and should be .*";
                                }));
    }

    /** One gateway does them all, so each task is made from the data as the one before has left them. */
    private Map<String, String> problemsByJob(boolean isRight) throws Exception {
        Office office = new Office(Path.of(System.getProperty("codemode.root")), folder.resolve("office"));
        Map<String, String> problems = new HashMap<>();
        try (Codemode codemode = Codemode.builder()
                .home(folder.resolve("home"))
                .configJson(office.reset())
                .build()) {
            for (Job job : Job.ALL) {
                OfficeState before = office.state();
                Task task = job.task(before, 0);
                Reply reply = codemode.run(RunRequest.of(ScriptedAgents.scriptFor(task.prompt(), isRight)));
                assertThat(reply.ok()).as(reply.toString()).isTrue();
                String answer = ScriptedAgents.report(reply.result()).text();
                problems.put(
                        job.name(),
                        task.problems(answer, before, office.state()).stream()
                                .findFirst()
                                .orElse(""));
            }
        }
        return problems;
    }
}
