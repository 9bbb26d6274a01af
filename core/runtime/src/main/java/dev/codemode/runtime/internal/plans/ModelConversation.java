package dev.codemode.runtime.internal.plans;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Text;
import dev.codemode.connectors.model.Sampler;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.sandbox.ErrorCode;
import java.util.Comparator;
import java.util.Set;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** One exchange with a model, in which each answer is to be a script. */
final class ModelConversation {
    private static final Pattern FENCED = Pattern.compile("(?ms)^(`{3,}+)[\\w ]*+\\R(.*?)^\\1");

    private static final Pattern FENCE = Pattern.compile("(?m)^```[\\w ]*+\\R\\s*+\\S");

    /** The reasons for stopping that leave an answer whole, as MCP and the providers spell them. */
    private static final Set<String> WHOLE_ANSWER = Set.of(
            "",
            "endturn",
            "end",
            "stop",
            "stopped",
            "stopsequence",
            "eos",
            "complete",
            "completed",
            "done",
            "finished");

    private final Sampler model;
    private final int maxTokens;
    private final Secrets secrets;
    private final ArrayNode messages = Json.array();

    ModelConversation(Sampler model, int maxTokens, Secrets secrets) {
        this.model = model;
        this.maxTokens = maxTokens;
        this.secrets = secrets;
    }

    /** Returns the script in the model's answer. */
    String ask(String prompt) throws Refusal, InterruptedException {
        say("user", prompt);
        JsonNode answer;
        try {
            answer = model.sample(Json.object()
                    .put("systemPrompt", Text.resource(ModelConversation.class, "author.md"))
                    .put("maxTokens", maxTokens)
                    .set("messages", messages.deepCopy()));
        } catch (SourceException e) {
            throw noScript(e.getMessage());
        }
        // What is left of a script that was cut short may still run, and do half of the task.
        String stop = Json.text(answer.path("stopReason"));
        if (!WHOLE_ANSWER.contains(Identifiers.fold(stop))) {
            throw noScript(
                    "its answer was cut short (%s)".formatted(stop.equals("maxTokens") ? "model.maxTokens" : stop));
        }
        String text = String.join("", answer.path("content").findValuesAsString("text"));
        say("assistant", text);
        if (FENCE.matcher(FENCED.matcher(text).replaceAll("")).find()) {
            throw noScript("its answer ends in the middle of a block of code");
        }
        String code = FENCED.matcher(text)
                .results()
                .map(block -> block.group(2))
                .max(Comparator.comparingInt(String::length))
                .orElse(text);
        if (code.isBlank()) {
            throw noScript("its answer was empty");
        }
        return code;
    }

    private void say(String role, String text) {
        messages.addObject()
                .put("role", role)
                .putObject("content")
                .put("type", "text")
                .put("text", secrets.redact(text));
    }

    private Refusal noScript(String why) {
        return new Refusal(ErrorCode.TOOL_UNAVAILABLE, secrets.redact("The model gave no script: " + why), "");
    }
}
