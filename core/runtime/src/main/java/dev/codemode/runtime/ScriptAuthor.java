package dev.codemode.runtime;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Text;
import dev.codemode.connectors.model.Sampler;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Limit;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** Has a model write a script for a task, runs it, and has it repaired. A repair resumes, so no write is made twice. */
final class ScriptAuthor {
    static final String HOW_TO_SET_UP = """
            Use a client that offers MCP sampling, or set codemode.model in the configuration, such as \
            {"provider": "ollama", "name": "MODEL"} or {"provider": "anthropic", "name": "MODEL", "apiKey": "${ANTHROPIC_API_KEY}"}. \
            The provider "openai" takes any compatible baseUrl.""";

    private static final int REPAIRS = 3;
    private static final int MAX_TASK_CHARS = 20_000;
    private static final int MAX_TOKENS = 4096;
    private static final int RELEVANT_TOOLS = 20;
    private static final Pattern FENCED = Pattern.compile("(?ms)^(`{3,}+)[\\w ]*+\\R(.*?)^\\1");

    /** Any other failure is not the script's fault, or takes a person's judgement, as a changed write does. */
    private static final Set<ErrorCode> REPAIRABLE = EnumSet.of(
            ErrorCode.SYNTAX_ERROR,
            ErrorCode.TYPE_ERROR,
            ErrorCode.SCRIPT_ERROR,
            ErrorCode.UNKNOWN_TOOL,
            ErrorCode.INVALID_ARGUMENTS,
            ErrorCode.TOOL_ERROR,
            ErrorCode.TIMEOUT,
            ErrorCode.MEMORY_LIMIT,
            ErrorCode.LIMIT_EXCEEDED);

    private final Services services;
    private final RunRequest request;
    private final RunRequest.Task task;
    private final ArrayNode conversation = Json.array();

    ScriptAuthor(Services services, RunRequest request, RunRequest.Task task) {
        this.services = services;
        this.request = request;
        this.task = task;
    }

    Reply writeAndRun() throws Refusal, InterruptedException {
        Sampler model = model();
        if (task.text().length() > MAX_TASK_CHARS) {
            throw new Refusal(ErrorCode.LIMIT_EXCEEDED, "The task has over " + MAX_TASK_CHARS + " characters", "");
        }
        Reply reply = run(request, ask(model, firstPrompt()));
        for (int repairs = 0;
                repairs < REPAIRS
                        && reply.errorCode().filter(REPAIRABLE::contains).isPresent()
                        && isInJournal(reply);
                repairs++) {
            try {
                reply = run(request.withResume(reply.run()), ask(model, repairPrompt(reply)));
            } catch (Refusal e) {
                return reply.withWarning(
                        "The script was not repaired. " + e.failure().message());
            } catch (InterruptedException _) {
                return reply.withWarning("The script was not repaired: the request was cancelled.");
            }
        }
        return reply;
    }

    private Sampler model() throws Refusal {
        Optional<Sampler> configured = services.settings().model().map(model -> model.metered(services.database()));
        if (configured.isEmpty() && !request.client().can(Client.Ability.SAMPLING)) {
            throw new Refusal(ErrorCode.TOOL_UNAVAILABLE, "There is no model to write the script", HOW_TO_SET_UP);
        }
        return configured.orElse(question -> request.client().ask(Client.Ability.SAMPLING, question));
    }

    private String firstPrompt() throws Refusal, InterruptedException {
        Definitions definitions = services.definitions();
        boolean isSmall =
                definitions.survey(shownServers(), ToolDirectory.BRIEF).tools().size() <= RELEVANT_TOOLS;
        String declarations = definitions.show(new Definitions.Selection(
                isSmall ? "" : task.text(), shownServers(), List.of(), Optional.of(RELEVANT_TOOLS), false));
        String argument = request.argument() == null
                ? ""
                : "\n\nThe script's `arg` is " + services.excerpt(request.argument(), 2000);
        return declarations + argument + "\n\nThe task:\n" + task.text();
    }

    private List<String> shownServers() {
        return task.servers().isEmpty()
                ? List.of()
                : Stream.concat(task.servers().stream(), Stream.of(ServerName.SNIPPETS.path()))
                        .distinct()
                        .toList();
    }

    private String repairPrompt(Reply failed) {
        JsonNode report = failed.json().asObject().deepCopy().retain("error", "calls", "logs", "warnings");
        return "That failed:\n%s\nWrite the whole script again, corrected. Keep each write under `calls` exactly as it was: its result is reused, and it is not sent again."
                .formatted(JsonCutter.cut(report, services.limits().get(Limit.OUTPUT_CHARS)));
    }

    /** Returns the script in the model's answer. */
    private String ask(Sampler model, String prompt) throws Refusal, InterruptedException {
        say("user", prompt);
        JsonNode answer;
        try {
            answer = model.sample(Json.object()
                    .put("systemPrompt", Text.resource(ScriptAuthor.class, "author.md"))
                    .put("maxTokens", services.settings().model().isPresent() ? Integer.MAX_VALUE : MAX_TOKENS)
                    .set("messages", conversation.deepCopy()));
        } catch (SourceException e) {
            throw noScript(e.getMessage());
        }
        // What is left of a script that was cut short may still run, and do half of the task.
        if (Json.text(answer.path("stopReason")).equals("maxTokens")) {
            throw noScript("its answer was cut short (model.maxTokens)");
        }
        String text = String.join("", answer.path("content").findValuesAsString("text"));
        say("assistant", text);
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
        conversation
                .addObject()
                .put("role", role)
                .putObject("content")
                .put("type", "text")
                .put("text", services.secrets().redact(text));
    }

    private Reply run(RunRequest base, String code) {
        return new Runner(services)
                .run(base.withCode(code))
                .with("code", services.secrets().redact(code));
    }

    /** A request that was refused for its size has no run to resume. */
    private boolean isInJournal(Reply reply) {
        return services.database()
                .read(sql -> services.journal().chainOf(sql, reply.run()))
                .isPresent();
    }

    private Refusal noScript(String why) {
        return new Refusal(
                ErrorCode.TOOL_UNAVAILABLE, services.secrets().redact("The model gave no script: " + why), "");
    }
}
