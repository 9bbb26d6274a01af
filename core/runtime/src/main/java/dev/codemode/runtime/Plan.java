package dev.codemode.runtime;

import dev.codemode.runtime.internal.plans.PlanChart;
import dev.codemode.runtime.internal.plans.TaskGraph;

/** A graph of tasks, with no cycle and no unknown id. It runs as a script: see {@link RunRequest#of(Plan)}. */
public final class Plan {
    private final TaskGraph graph;

    private Plan(TaskGraph graph) {
        this.graph = graph;
    }

    /**
     * Reads {@code {tasks, name?, description?}}, or the array of tasks alone, from JSON or YAML. Throws
     * {@link IllegalArgumentException} with every problem.
     */
    public static Plan parse(String text) {
        return new Plan(TaskGraph.parse(text));
    }

    /** The graph as a Mermaid flowchart. */
    public String mermaid() {
        return PlanChart.of(graph);
    }

    TaskGraph graph() {
        return graph;
    }
}
