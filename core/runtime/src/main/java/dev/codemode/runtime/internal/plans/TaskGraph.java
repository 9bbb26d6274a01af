package dev.codemode.runtime.internal.plans;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.Documents;
import dev.codemode.connectors.config.Section;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A graph of tasks, with no cycle and no unknown id. This is what a plan describes. */
public final class TaskGraph {
    private static final int MAX_TASKS = 1000;

    private final String name;
    private final String description;
    private final List<PlanTask> tasks;

    private TaskGraph(String name, String description, List<PlanTask> tasks) {
        this.name = name;
        this.description = description;
        this.tasks = tasks;
    }

    /**
     * Reads {@code {tasks, name?, description?}}, or the array of tasks alone, from JSON or YAML. Throws
     * {@link IllegalArgumentException} with every problem.
     */
    public static TaskGraph parse(String text) {
        JsonNode document = Documents.parse(text);
        Section root = Section.root(document.isArray() ? Json.object().set("tasks", document) : document);
        try {
            if (!root.node().isObject()) {
                throw new IllegalArgumentException("a plan must be an object with tasks");
            }
            root.allowOnly(List.of("tasks", "name", "description"));
            return read(root, "the plan");
        } catch (ConfigException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    public static TaskGraph read(Section input, String origin) {
        List<Section> sections = input.get("tasks").required().elements();
        if (input.get("tasks").node().isArray() && (sections.isEmpty() || sections.size() > MAX_TASKS)) {
            input.get("tasks").problem("must hold from 1 to " + MAX_TASKS + " tasks");
            input.finish(origin);
        }
        Set<String> ids = new LinkedHashSet<>();
        for (Section task : sections) {
            task.get("id")
                    .text()
                    .filter(id -> !ids.add(id))
                    .ifPresent(id -> task.get("id").problem("is " + id + ", as an earlier task's is"));
        }
        TaskGraph plan = new TaskGraph(
                input.get("name").string().orElse(""),
                input.get("description").string().orElse(""),
                sections.stream().map(task -> PlanTask.read(task, ids)).toList());
        plan.cycle().ifPresent(cycle -> input.get("tasks").problem("has a cycle: " + String.join(" → ", cycle)));
        input.finish(origin);
        return plan;
    }

    String name() {
        return name;
    }

    String description() {
        return description;
    }

    List<PlanTask> tasks() {
        return tasks;
    }

    /** The tasks whose failure this one is for. */
    List<String> handledBy(PlanTask handler) {
        return tasks.stream()
                .filter(task -> task.onError().equals(handler.id()))
                .map(PlanTask::id)
                .toList();
    }

    /** The tasks that must have succeeded. */
    List<String> needsOf(PlanTask task) {
        List<String> handled = handledBy(task);
        return task.needs().stream().filter(id -> !handled.contains(id)).toList();
    }

    /** Takes away the tasks that wait for none, until none are left or all wait; then follows the waiting round. */
    private Optional<List<String>> cycle() {
        Map<String, Set<String>> waiting = new LinkedHashMap<>();
        tasks.forEach(task -> waiting.put(
                task.id(),
                Stream.concat(task.needs().stream(), handledBy(task).stream())
                        .collect(Collectors.toCollection(LinkedHashSet::new))));
        boolean shrinking = true;
        while (shrinking) {
            shrinking = waiting.values().removeIf(before -> before.stream().noneMatch(waiting::containsKey));
        }
        List<String> trail = new ArrayList<>();
        Optional<String> next = waiting.keySet().stream().findFirst();
        while (next.isPresent() && !trail.contains(next.get())) {
            trail.add(next.get());
            next = waiting.getOrDefault(next.get(), Set.of()).stream()
                    .filter(waiting::containsKey)
                    .findFirst();
        }
        return next.map(again -> Stream.concat(trail.stream().skip(trail.indexOf(again)), Stream.of(again))
                .toList());
    }
}
