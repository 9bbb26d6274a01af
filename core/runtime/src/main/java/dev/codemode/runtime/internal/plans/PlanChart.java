package dev.codemode.runtime.internal.plans;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;

/** Draws a plan as a Mermaid flowchart. */
public final class PlanChart {
    private PlanChart() {}

    public static String of(TaskGraph plan) {
        StringBuilder chart = new StringBuilder("flowchart TD\n");
        for (PlanTask task : plan.tasks()) {
            Stream<String> lines = Stream.of(
                    task.id(),
                    task.tool().isEmpty() ? "code" : task.tool(),
                    task.when().isEmpty() ? "" : "when " + task.when());
            chart.append("  %s[\"%s\"]\n"
                    .formatted(
                            node(task.id()),
                            lines.filter(line -> !line.isEmpty())
                                    .map(PlanChart::label)
                                    .collect(joining("<br>"))));
        }
        for (PlanTask task : plan.tasks()) {
            plan.needsOf(task).forEach(need -> chart.append("  %s --> %s\n".formatted(node(need), node(task.id()))));
            plan.handledBy(task)
                    .forEach(source ->
                            chart.append("  %s -. on error .-> %s\n".formatted(node(source), node(task.id()))));
        }
        return chart.toString();
    }

    /** Some ids, such as {@code end}, are words of Mermaid's own. */
    private static String node(String id) {
        return id.matches("(?i)[a-z]\\w*")
                        && !id.matches(
                                "(?i)end|graph|flowchart|subgraph|style|class\\w*|click|call|href|default|linkStyle|interpolate|direction|task_.*")
                ? id
                : "task_" + id.replace("_", "__").replace("-", "_d");
    }

    private static String label(String text) {
        return text.codePoints()
                .mapToObj(point -> Character.isLetterOrDigit(point) || " _.-".indexOf(point) >= 0
                        ? Character.toString(point)
                        : "#" + point + ";")
                .collect(joining());
    }
}
