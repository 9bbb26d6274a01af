package dev.codemode.runtime.internal.agent;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.internal.common.JsonCutter;
import dev.codemode.runtime.internal.common.Refusal;
import dev.codemode.runtime.internal.common.Secrets;
import dev.codemode.runtime.internal.plans.PlainTask;
import dev.codemode.runtime.internal.plans.PlanRunner;
import dev.codemode.runtime.internal.plans.ScriptAuthor;
import dev.codemode.runtime.internal.plans.TaskGraph;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.run.Runner;
import dev.codemode.runtime.internal.settings.BuiltIn;
import dev.codemode.runtime.internal.tools.Definitions;
import dev.codemode.runtime.internal.tools.Precedents;
import dev.codemode.runtime.internal.tools.ToolDirectory;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** Carries out the calls of an agent's tools. Whatever is wrong with a call is said in the response. */
public record AgentDispatcher(
        ExposedTools exposed,
        Definitions definitions,
        Precedents precedents,
        ToolDirectory directory,
        Runner runner,
        AgentRuns runs,
        PlanRunner plans,
        ScriptAuthor author,
        Secrets secrets,
        Savings savings,
        int outputChars) {
    /** Blocks until the tool has answered. An interrupt cancels it. */
    public AgentResponse answer(String name, JsonNode arguments, AgentCaller caller) throws InterruptedException {
        savings.spend((long) name.length() + JsonCutter.size(arguments, Integer.MAX_VALUE - 1));
        AgentCall call = new AgentCall(name, Section.root(arguments), caller);
        Optional<BuiltIn> builtIn = exposed.builtIn(name);
        try {
            if (!arguments.isObject()) {
                throw new IllegalArgumentException("The arguments of " + name + " must be a JSON object");
            }
            if (builtIn.isEmpty()) {
                return passOn(call, exposed.pathOf(name).map(this::callOf).orElseGet(() -> RunSpec.ofSnippet(name)));
            }
            return switch (builtIn.get()) {
                case EXECUTE_CODE -> executeCode(call);
                case GET_TOOL_DEFINITIONS -> text(definitions.show(call.selection(), precedents), false);
                case INVOKE ->
                    runWithOptions(
                            call,
                            Invoke.read(call.input(), call.resumed()),
                            runner::run,
                            "calls",
                            "parallel",
                            "wait_ms");
                case LIST_SERVERS -> listServers();
                case EXECUTE_PLAN -> executePlan(call);
                case GENERATE_CODE -> generateCode(call);
                case INSTALL -> passOn(call, callOf(BuiltIn.INSTALL_SERVER + "." + name));
            };
        } catch (ConfigException | IllegalArgumentException e) {
            return refuse(name, new Failure(ErrorCode.INVALID_ARGUMENTS, String.valueOf(e.getMessage())));
        } catch (Refusal e) {
            return refuse(name, e.failure());
        }
    }

    /** Whether a call of the tool is one run, which can go on in the background. */
    public boolean canBeTask(String name) {
        return exposed.builtIn(name)
                .filter(tool -> tool.isReadOnly() || tool == BuiltIn.GENERATE_CODE)
                .isEmpty();
    }

    private AgentResponse executeCode(AgentCall call) throws InterruptedException {
        Section input = call.input();
        if (input.get("cancel").bool().orElse(false)) {
            return runs.cancel(
                    call.given("resume")
                            .orElseThrow(() -> new IllegalArgumentException(
                                    "cancel needs resume, with the id of the run to stop")),
                    call.caller());
        }
        boolean resumes = call.given("resume").isPresent();
        Optional<String> code = (resumes ? input.get("code") : input.get("code").required()).string();
        RunSpec spec = call.resumed().withCode(code.orElse(""));
        if (input.get("arg").isPresent() || (input.node().has("arg") && !resumes)) {
            spec = spec.withArgument(input.get("arg").node());
        }
        return runWithOptions(call, spec, runner::run, "code", "arg", "wait_ms", "cancel");
    }

    private AgentResponse executePlan(AgentCall call) throws InterruptedException {
        Section input = call.input();
        boolean unchanged =
                call.given("resume").isPresent() && input.get("tasks").node().isEmpty();
        RunSpec spec = call.resumed().withCode("", RunSpec.Writer.PLAN);
        Optional<TaskGraph> plan = unchanged ? Optional.empty() : Optional.of(TaskGraph.read(input, call.name()));
        return runWithOptions(
                call,
                input.get("arg").isPresent()
                        ? spec.withArgument(input.get("arg").node())
                        : spec,
                whole -> plan.isPresent() ? plans.run(plan.get(), whole) : runner.run(whole),
                "tasks",
                "name",
                "description",
                "arg",
                "wait_ms");
    }

    private AgentResponse generateCode(AgentCall call) throws InterruptedException {
        Section input = call.input();
        PlainTask task = new PlainTask(
                input.get("task").required().string().orElse("?"),
                input.get("servers").strings());
        if (call.given("resume").isPresent()) {
            input.get("resume").problem("is for execute_code, which also takes the script that a model wrote");
        }
        return runWithOptions(call, RunSpec.of(""), spec -> author.run(task, spec), "task", "servers");
    }

    private AgentResponse listServers() throws InterruptedException {
        ToolDirectory.Survey survey = directory.visible(directory.names(), ToolDirectory.BRIEF);
        ArrayNode servers = Json.array();
        survey.servers()
                .forEach(server -> servers.addObject()
                        .put("name", server.name().exact())
                        .put("state", "ready")
                        .put("tools", server.tools().size()));
        survey.missing()
                .forEach((server, why) -> servers.addObject()
                        .put("name", server.exact())
                        .put("state", why.equals(ToolDirectory.STILL_STARTING) ? "starting" : "unavailable")
                        .put("reason", why));
        return text(Json.write(JsonCutter.cut(secrets.redact(servers), outputChars)), false);
    }

    private RunSpec callOf(String path) {
        return RunSpec.ofCall(directory.spell(path));
    }

    private AgentResponse passOn(AgentCall call, RunSpec plain) throws InterruptedException {
        return runs.run(call.passingOn(plain), runner::run, call.caller().taskWait(), call.caller(), false);
    }

    private AgentResponse runWithOptions(
            AgentCall call, RunSpec plain, Function<RunSpec, RunReply> how, String... ownKeys)
            throws InterruptedException {
        Optional<Duration> wait = call.waitTime();
        return runs.run(
                call.withOptions(plain, ownKeys),
                how,
                wait,
                call.caller(),
                call.given("session").isPresent());
    }

    private AgentResponse refuse(String name, Failure failure) {
        if (!name.equals(BuiltIn.GET_TOOL_DEFINITIONS.toolName())) {
            return runs.respond(runner.refuse(failure));
        }
        JsonNode text = Json.string(
                secrets.redact(failure.message() + "\n" + failure.hint()).strip());
        return text(JsonCutter.cut(text, outputChars).stringValue(), true);
    }

    private static AgentResponse text(String text, boolean isError) {
        return new AgentResponse(text, List.of(), List.of(), isError, false, Optional.empty());
    }
}
