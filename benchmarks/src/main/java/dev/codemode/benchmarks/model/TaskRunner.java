package dev.codemode.benchmarks.model;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Runs and checks one task after another. Each gets the original data and newly started servers, so that no mistake
 * carries over, and both modes get the same task. Only the gateway's home lasts.
 */
final class TaskRunner {
    private final Agent agent;
    private final Path scratch;
    private final Map<String, String> environment;
    private final Office office;
    private final GatewayHome home;
    private Map<String, Integer> snippetRuns = Map.of();

    TaskRunner(Agent agent, Path checkout, Path scratch, Map<String, String> environment) {
        this.agent = agent;
        this.scratch = scratch;
        this.environment = environment;
        this.office = new Office(checkout, scratch.resolve("office"));
        this.home = new GatewayHome(checkout, scratch.resolve("home"));
    }

    Attempt attempt(Job job, int pass, Mode mode) throws IOException, InterruptedException {
        String servers = office.reset();
        OfficeState before = office.state();
        Task task = job.task(before, pass);
        Agent.Chat chat;
        try (Toolbox toolbox =
                Toolbox.start(mode == Mode.CODE ? home.serving(servers) : servers, scratch, environment)) {
            chat = agent.chat(task.prompt(), toolbox, office.files());
        }
        List<String> problems = new ArrayList<>(chat.interruption().stream().toList());
        problems.addAll(task.problems(chat.reply(), before, office.state()));

        Map<String, Integer> earlier = snippetRuns;
        if (mode == Mode.CODE) {
            snippetRuns = home.snippetRuns();
        }
        List<String> names = snippetRuns.keySet().stream().sorted().toList();
        return new Attempt(
                job.name(),
                pass + 1,
                mode,
                task.prompt(),
                chat,
                problems,
                names.stream().filter(name -> !earlier.containsKey(name)).toList(),
                names.stream()
                        .filter(name -> snippetRuns.getOrDefault(name, 0) > earlier.getOrDefault(name, 0))
                        .toList());
    }
}
