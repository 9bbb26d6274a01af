package dev.codemode.runtime.internal.plans;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Spelling;
import dev.codemode.connectors.config.Section;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * One task of a plan. A text that it does not have is empty.
 *
 * @param tool as {@code server.tool}
 * @param when JavaScript, with references
 * @param retry the options for the script's {@code retry}, or a missing node
 * @param needs the tasks that it names or refers to
 */
record PlanTask(
        String id,
        String tool,
        JsonNode arguments,
        String code,
        String when,
        String onError,
        JsonNode retry,
        boolean join,
        Set<String> needs) {
    private static final Pattern DEPS =
            Pattern.compile("\\bdeps\\s*+(?:\\??\\.\\s*+(\\w++)|\\[\\s*+[\"']([\\w-]++)[\"'])");

    /** Problems are noted in the section. */
    static PlanTask read(Section task, Set<String> ids) {
        task.required()
                .allowOnly(List.of(
                        "id",
                        "tool",
                        "arguments",
                        "code",
                        "dependsOn",
                        "when",
                        "onError",
                        "retry",
                        "join",
                        "description"));
        String id = task.get("id").required().text().orElse("?");
        if (task.get("id").isPresent() && !id.matches("[\\w-]{1,64}")) {
            task.get("id").problem("must be up to 64 letters, digits, - or _");
        }
        String tool = task.get("tool").string().orElse("").replaceFirst("^([^.:]*):", "$1.");
        String code = task.get("code").string().orElse("");
        if (tool.isBlank() == code.isBlank()
                || (!code.isBlank() && !task.get("arguments").node().isEmpty())) {
            task.problem("needs either a tool with its arguments, or code");
        }
        Section arguments = task.get("arguments");
        boolean isGiven = arguments.node().isString()
                ? isOneReference(arguments)
                : !arguments.keys().isEmpty();
        String when = task.get("when").text().orElse("");
        Set<String> needs = new LinkedHashSet<>();
        task.get("dependsOn").strings().forEach(other -> needs.add(known(other, ids, task.get("dependsOn"))));
        collectReferences(arguments, ids, needs);
        noteSources(PlanReference.in(PlanReference.IN_CODE, when), task.get("when"), ids, needs);
        DEPS.matcher(code + "\n" + when)
                .results()
                .map(use -> use.group(use.group(1) == null ? 2 : 1))
                .filter(other -> ids.contains(other) && !other.equals(id))
                .forEach(needs::add);
        return new PlanTask(
                id,
                tool,
                isGiven ? arguments.node() : Json.object(),
                code,
                when,
                task.get("onError")
                        .string()
                        .filter(other -> !other.isEmpty())
                        .map(other -> known(other, ids, task.get("onError")))
                        .orElse(""),
                readRetry(task.get("retry")),
                task.get("join").bool().orElse(false),
                needs);
    }

    private static boolean isOneReference(Section arguments) {
        if (!PlanReference.IN_TEXT.matcher(arguments.node().stringValue()).matches()) {
            arguments.problem("must be an object, or a reference to one");
        }
        return true;
    }

    private static void collectReferences(Section value, Set<String> ids, Set<String> needs) {
        if (value.node().isString()) {
            String text = value.node().stringValue();
            noteSources(PlanReference.in(PlanReference.IN_TEXT, text), value, ids, needs);
            String start = text.replaceFirst("(?s)^\\$([\\w-]+)(\\.\\S*)?$|.*", "$1");
            if (ids.contains(start)
                    && !start.matches("\\d+")
                    && !PlanReference.IN_TEXT.matcher(text).lookingAt()) {
                value.problem("would be sent as text; for the result, write $%s.result".formatted(start));
            }
        } else if (value.node().isContainer()) {
            (value.node().isArray()
                            ? value.elements().stream()
                            : value.keys().stream().map(value::get))
                    .forEach(member -> collectReferences(member, ids, needs));
        }
    }

    private static void noteSources(
            Stream<PlanReference> references, Section place, Set<String> ids, Set<String> needs) {
        references
                .map(PlanReference::source)
                .filter(source -> !source.equals(PlanReference.ARGUMENT))
                .forEach(source -> needs.add(known(source, ids, place)));
    }

    private static String known(String id, Set<String> ids, Section place) {
        if (!ids.contains(id)) {
            place.problem("names the unknown task " + id + Spelling.suggestion(id, ids));
        }
        return id;
    }

    private static JsonNode readRetry(Section retry) {
        if (!retry.node().isObject()) {
            return retry.integer(0, 100)
                    .<JsonNode>map(retries -> Json.object().put("retries", retries))
                    .orElse(MissingNode.getInstance());
        }
        retry.allowOnly(List.of("retries", "attempts", "delayMs", "factor"));
        var _ = List.of(
                retry.get("retries").integer(0, 100),
                retry.get("attempts").integer(1, 100),
                retry.get("delayMs").integer(0, 30_000));
        if (retry.get("factor").isPresent()
                && !(retry.get("factor").node().isNumber()
                        && retry.get("factor").node().doubleValue() >= 1)) {
            retry.get("factor").problem("must be a number from 1 up");
        }
        return retry.node().asObject().deepCopy().removeNulls();
    }
}
