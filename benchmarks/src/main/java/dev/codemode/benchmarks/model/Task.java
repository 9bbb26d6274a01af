package dev.codemode.benchmarks.model;

import dev.codemode.benchmarks.model.OfficeState.RecordKey;
import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * A job with its values: what the model is asked, and what has to be so afterwards.
 *
 * @param answer what the last message has to end with, if anything
 * @param changes the records that have to change, each with its new value. No other may change
 */
record Task(String prompt, Optional<JsonNode> answer, Comparison comparison, Map<RecordKey, JsonNode> changes) {
    /** The new value of a record that has to go. */
    static final JsonNode GONE = MissingNode.getInstance();

    static Task question(String question, String form, Object answer, Comparison comparison) {
        return new Task(
                question + " End your reply with the answer as JSON of this form: " + form,
                Optional.of(Json.mapper().valueToTree(answer)),
                comparison,
                Map.of());
    }

    static Task change(String request, Map<RecordKey, JsonNode> changes) {
        return new Task(request, Optional.empty(), Comparison.ANY_ORDER, changes);
    }

    /** Empty if the task was done right. */
    List<String> problems(String reply, OfficeState before, OfficeState after) {
        List<String> problems = new ArrayList<>();
        answer.flatMap(expected -> answerProblem(expected, reply)).ifPresent(problems::add);
        Set<RecordKey> keys = new LinkedHashSet<>(before.records().keySet());
        keys.addAll(after.records().keySet());
        keys.addAll(changes.keySet());
        for (RecordKey key : keys) {
            JsonNode was = before.records().getOrDefault(key, GONE);
            JsonNode is = after.records().getOrDefault(key, GONE);
            JsonNode wanted = changes.get(key);
            if (wanted == null && !is.equals(was)) {
                problems.add(key + " was " + verb(was, is) + ", which was not asked for");
            } else if (wanted != null && !comparison.matches(wanted, is)) {
                problems.add(
                        is.equals(was)
                                ? key + " was not " + verb(was, wanted)
                                : key + " is " + shown(is) + ", and should be " + shown(wanted));
            }
        }
        return problems;
    }

    private Optional<String> answerProblem(JsonNode expected, String reply) {
        Optional<JsonNode> given = lastObjectIn(reply);
        if (given.isEmpty()) {
            return Optional.of("the reply has no JSON object");
        }
        return given.filter(value -> !comparison.matches(expected, value))
                .map(value -> "the answer is " + shown(value) + ", and should be " + shown(expected));
    }

    /** Models put words and code fences around their JSON. */
    private static Optional<JsonNode> lastObjectIn(String text) {
        for (int end = text.lastIndexOf('}'); end > 0; end = text.lastIndexOf('}', end - 1)) {
            for (int start = text.indexOf('{'); start >= 0 && start < end; start = text.indexOf('{', start + 1)) {
                String part = text.substring(start, end + 1);
                if (Json.isContainer(part)) {
                    return Optional.of(Json.parse(part));
                }
            }
        }
        return Optional.empty();
    }

    private static String verb(JsonNode from, JsonNode to) {
        return from.isMissingNode() ? "created" : to.isMissingNode() ? "removed" : "changed";
    }

    private static String shown(JsonNode value) {
        return value.isMissingNode() ? "gone" : Json.write(value);
    }
}
