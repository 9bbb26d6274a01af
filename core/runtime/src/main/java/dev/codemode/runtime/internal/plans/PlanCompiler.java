package dev.codemode.runtime.internal.plans;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.runtime.internal.calls.ArgumentValidator;
import dev.codemode.runtime.internal.calls.Masks;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.tools.Definitions;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.runtime.internal.tools.ToolResolver;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.snippets.Header;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Writes a plan as a script. Whatever is bound to fail in it is refused here, before any call. */
public record PlanCompiler(
        Supplier<Sandbox> sandbox,
        ToolDirectory directory,
        Definitions definitions,
        ArgumentValidator validator,
        Masks masks) {
    private static final BigInteger MAX_SAFE_INTEGER = BigInteger.valueOf((1L << 53) - 1);

    String compile(TaskGraph plan) throws Refusal, InterruptedException {
        var _ = sandbox.get();
        plan.tasks()
                .forEach(task -> directory.split(task.tool()).ifPresent(parts -> directory.anticipate(parts.getKey())));
        StringBuilder script = new StringBuilder("return await runTasks([\n");
        for (PlanTask task : plan.tasks()) {
            try {
                script.append("  { ")
                        .append(String.join(", ", fields(plan, task)))
                        .append(" },\n");
            } catch (Refusal e) {
                throw new Refusal(e.failure()
                        .withMessage("Task " + task.id() + ": " + e.failure().message())
                        .withHint("This was found before the first call; nothing was sent."));
            }
        }
        String body = script.append("], arg)\n").toString();
        return plan.name().isEmpty()
                ? body
                : new Header("", plan.description(), null, List.of(), body)
                        .withName(plan.name())
                        .source();
    }

    private List<String> fields(TaskGraph plan, PlanTask task) throws Refusal, InterruptedException {
        List<String> fields = new ArrayList<>(List.of("id: " + Json.quote(task.id())));
        Stream.of(Map.entry("needs", plan.needsOf(task)), Map.entry("handles", plan.handledBy(task)))
                .filter(ids -> !ids.getValue().isEmpty())
                .forEach(ids -> fields.add(ids.getKey() + ": " + Json.write(ids.getValue())));
        if (task.join()) {
            fields.add("join: true");
        }
        if (!task.retry().isMissingNode()) {
            fields.add("retry: " + Json.write(task.retry()));
        }
        if (!task.when().isBlank()) {
            fields.add("when: "
                    + function(PlanReference.IN_CODE
                            .matcher(task.when())
                            .replaceAll(match -> Matcher.quoteReplacement(PlanReference.of(match)
                                    .map(PlanReference::leniently)
                                    .orElse(match.group())))));
        }
        fields.add("run: "
                + (task.code().isBlank()
                        ? "(deps, { at, text }) => " + callee(task) + "(" + expression(task.arguments()) + ")"
                        : function(task.code())));
        return fields;
    }

    /** Parsing the code alone both finds its errors and makes sure that it cannot reach out of its function. */
    private String function(String code) throws Refusal {
        Outcome parsed = sandbox.get().parse(code);
        if (parsed.ending() instanceof Outcome.Failed(Failure failure, var _)) {
            throw new Refusal(failure);
        }
        return "async (deps) => { " + parsed.syntax().body() + "\n  }";
    }

    /** A server that is down is no fault of the plan, which may have a handler for just that. */
    private String callee(PlanTask task) throws Refusal, InterruptedException {
        String library = ServerName.SNIPPETS.path() + ".";
        if (task.tool().startsWith(library) && directory.split(task.tool()).isEmpty()) {
            return "snippets." + definitions.visibleTool(task.tool()).identifier();
        }
        try {
            NamedTool tool = new ToolResolver(directory).resolvePath(task.tool());
            checkArguments(task, tool);
            return "tools." + tool.server().identifier() + "." + tool.identifier();
        } catch (Refusal e) {
            if (e.failure().code() != ErrorCode.TOOL_UNAVAILABLE) {
                throw e;
            }
            return directory.spell(task.tool());
        }
    }

    private void checkArguments(PlanTask task, NamedTool tool) throws Refusal {
        if (!task.onError().isEmpty() || !task.arguments().isObject() || !directory.isVisible(tool)) {
            return;
        }
        List<String> computed = task.arguments().propertyNames().stream()
                .filter(key -> Json.write(task.arguments().path(key)).contains("$"))
                .toList();
        validator.check(
                tool, masks.reveal(task.arguments().asObject().deepCopy().without(computed)), computed);
    }

    private static String expression(JsonNode value) {
        if (value.isObject()) {
            // As a plain key, __proto__ would set the prototype.
            return value.propertyStream()
                    .map(member ->
                            (member.getKey().equals("__proto__") ? "[\"__proto__\"]" : Json.quote(member.getKey()))
                                    + ": " + expression(member.getValue()))
                    .collect(joining(", ", "{", "}"));
        }
        if (value.isArray()) {
            return value.valueStream().map(PlanCompiler::expression).collect(joining(", ", "[", "]"));
        }
        boolean isLong =
                value.isIntegralNumber() && value.bigIntegerValue().abs().compareTo(MAX_SAFE_INTEGER) > 0;
        return value.isString() ? text(value.stringValue()) : Json.write(value) + (isLong ? "n" : "");
    }

    /** A reference that stands alone keeps its type. Among other text, it becomes text. */
    private static String text(String text) {
        List<String> parts = new ArrayList<>();
        StringBuilder literal = new StringBuilder();
        int copied = 0;
        for (MatchResult match : PlanReference.IN_TEXT.matcher(text).results().toList()) {
            literal.append(text, copied, match.start());
            copied = match.end();
            Optional<PlanReference> reference = PlanReference.of(match);
            if (reference.isEmpty()) {
                literal.append(match.group().substring(1));
            } else if (match.group().equals(text)) {
                return reference.get().strictly();
            } else {
                parts.addAll(
                        List.of(Json.quote(literal.toString()), reference.get().strictly()));
                literal.setLength(0);
            }
        }
        parts.add(Json.quote(literal.append(text, copied, text.length()).toString()));
        return parts.size() == 1 ? parts.getFirst() : "text(" + String.join(", ", parts) + ")";
    }
}
