package dev.codemode.runtime.internal.plans;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.ServerName;
import dev.codemode.connectors.model.Sampler;
import dev.codemode.runtime.internal.calls.Redactor;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.journal.Journal;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.run.Runner;
import dev.codemode.runtime.internal.tools.Definitions;
import dev.codemode.runtime.internal.tools.Precedents;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Limits;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Has a model write a script for a task, runs it, and has it repaired. A repair resumes, so no write is made twice. */
public record ScriptAuthor(
        Runner runner,
        Optional<Sampler> configuredModel,
        Definitions definitions,
        Journal journal,
        Redactor redactor,
        Limits limits) {
    public static final String HOW_TO_SET_UP = """
            Use a client that offers MCP sampling, or set codemode.model in the configuration, such as \
            {"provider": "ollama", "name": "MODEL"} or {"provider": "anthropic", "name": "MODEL", "apiKey": "${ANTHROPIC_API_KEY}"}. \
            The provider "openai" takes any compatible baseUrl.""";

    private static final int REPAIRS = 3;
    private static final int MAX_TASK_CHARS = 20_000;
    private static final int MAX_TOKENS = 4096;
    private static final int RELEVANT_TOOLS = 20;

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

    /** The script that is written takes the place of the spec's code. */
    public RunReply run(PlainTask task, RunSpec spec) {
        return runner.run(spec, scripts -> writeAndRun(task, spec, scripts));
    }

    private RunReply writeAndRun(PlainTask task, RunSpec spec, Function<RunSpec, RunReply> scripts)
            throws Refusal, InterruptedException {
        ModelConversation model = conversation(spec.client());
        if (task.text().length() > MAX_TASK_CHARS) {
            throw new Refusal(ErrorCode.LIMIT_EXCEEDED, "The task has over " + MAX_TASK_CHARS + " characters", "");
        }
        RunReply reply = runCode(model.ask(firstPrompt(task, spec)), spec, scripts);
        for (int repairs = 0; repairs < REPAIRS && isRepairable(reply); repairs++) {
            try {
                reply = runCode(model.ask(repairPrompt(reply)), spec.withResume(reply.run()), scripts);
            } catch (Refusal e) {
                return reply.withWarning(
                        "The script was not repaired. " + e.failure().message());
            } catch (InterruptedException _) {
                return reply.withWarning("The script was not repaired: the request was cancelled.");
            }
        }
        return reply;
    }

    /** The configured model has its own bound on tokens. */
    private ModelConversation conversation(Client client) throws Refusal {
        if (configuredModel.isPresent()) {
            return new ModelConversation(configuredModel.get(), Integer.MAX_VALUE, redactor.secrets());
        }
        if (!client.can(Client.Ability.SAMPLING)) {
            throw new Refusal(ErrorCode.TOOL_UNAVAILABLE, "There is no model to write the script", HOW_TO_SET_UP);
        }
        return new ModelConversation(
                question -> client.ask(Client.Ability.SAMPLING, question), MAX_TOKENS, redactor.secrets());
    }

    private RunReply runCode(String code, RunSpec spec, Function<RunSpec, RunReply> scripts) {
        return scripts.apply(spec.withCode(code))
                .with("code", redactor.secrets().redact(code));
    }

    /** A request that was refused for its size has no run to resume. */
    private boolean isRepairable(RunReply reply) {
        return reply.errorCode().filter(REPAIRABLE::contains).isPresent()
                && journal.chainOf(reply.run()).isPresent();
    }

    private String firstPrompt(PlainTask task, RunSpec spec) throws Refusal, InterruptedException {

        boolean isSmall = definitions
                        .survey(shownServers(task), ToolDirectory.BRIEF)
                        .tools()
                        .size()
                <= RELEVANT_TOOLS;
        String declarations = definitions.show(
                new Definitions.Selection(
                        isSmall ? "" : task.text(), shownServers(task), List.of(), Optional.of(RELEVANT_TOOLS), false),
                Precedents.NONE);
        String argument =
                spec.argument() == null ? "" : "\n\nThe script's `arg` is " + redactor.excerpt(spec.argument(), 2000);
        return declarations + argument + "\n\nThe task:\n" + task.text();
    }

    private static List<String> shownServers(PlainTask task) {
        return task.servers().isEmpty()
                ? List.of()
                : Stream.concat(task.servers().stream(), Stream.of(ServerName.SNIPPETS.path()))
                        .distinct()
                        .toList();
    }

    private String repairPrompt(RunReply failed) {
        JsonNode report = failed.json().asObject().deepCopy().retain("error", "calls", "logs", "warnings");
        return "That failed:\n%s\nWrite the whole script again, corrected. Keep each write under `calls` exactly as it was: its result is reused, and it is not sent again."
                .formatted(JsonCutter.cut(report, limits.get(Limit.OUTPUT_CHARS)));
    }
}
