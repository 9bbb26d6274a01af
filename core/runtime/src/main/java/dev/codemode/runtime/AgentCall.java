package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.Section;
import dev.codemode.runtime.AgentTools.Response;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** One call of an agent's tool. Whichever tool it is, what it does is a run. */
record AgentCall(Codemode codemode, Services services, String name, Section input, AgentTools.Caller caller) {

    Response answer() throws InterruptedException {
        Optional<BuiltIn> builtIn =
                BuiltIn.named(name).filter(services.settings().exposure()::has);
        try {
            if (!input.node().isObject()) {
                throw new IllegalArgumentException("The arguments of " + name + " must be a JSON object");
            }
            if (builtIn.isEmpty()) {
                Optional<String> exposed = services.settings().exposure().pathOf(name, services.directory());
                return run(
                        exposed.map(codemode::callOf)
                                .orElse(Snippets.request(name))
                                .withArgument(input.node()),
                        Optional.empty());
            }
            return switch (builtIn.get()) {
                case EXECUTE_CODE -> executeCode();
                case GET_TOOL_DEFINITIONS -> text(services.definitions().show(selection()), false);
                case INVOKE -> runWithOptions(Invoke.read(input, resumed()), "calls", "parallel");
                case LIST_SERVERS -> listServers();
                case EXECUTE_PLAN -> executePlan();
                case GENERATE_CODE -> generateCode();
                case INSTALL ->
                    run(codemode.callOf(Installer.NAME + "." + name).withArgument(input.node()), Optional.empty());
            };
        } catch (ConfigException | IllegalArgumentException e) {
            return refuse(new Failure(ErrorCode.INVALID_ARGUMENTS, String.valueOf(e.getMessage())));
        } catch (Refusal e) {
            return refuse(e.failure());
        }
    }

    private Response executeCode() {
        Optional<String> resume = given("resume");
        Optional<String> code =
                (resume.isPresent() ? input.get("code") : input.get("code").required()).string();
        RunRequest request = resumed().withCode(code.orElse(""));
        if (input.get("arg").isPresent() || (input.node().has("arg") && resume.isEmpty())) {
            request = request.withArgument(input.get("arg").node());
        }
        return runWithOptions(request, "code", "arg");
    }

    private Response executePlan() {
        boolean unchanged =
                given("resume").isPresent() && input.get("tasks").node().isEmpty();
        RunRequest request = unchanged
                ? resumed().withCode("", RunRequest.Writer.PLAN)
                : resumed().withPlan(Plan.read(input, name));
        return runWithOptions(
                input.get("arg").isPresent()
                        ? request.withArgument(input.get("arg").node())
                        : request,
                "tasks",
                "name",
                "description",
                "arg");
    }

    private Response generateCode() {
        RunRequest request = RunRequest.ofTask(
                input.get("task").required().string().orElse("?"),
                input.get("servers").strings());
        if (given("resume").isPresent()) {
            input.get("resume").problem("is for execute_code, which also takes the script that a model wrote");
        }
        return runWithOptions(request, "task", "servers");
    }

    private Response listServers() throws InterruptedException {
        ToolDirectory.Survey survey =
                services.directory().visible(services.directory().names(), ToolDirectory.BRIEF);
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
        return text(
                Json.write(JsonCutter.cut(
                        services.secrets().redact(servers), services.limits().get(Limit.OUTPUT_CHARS))),
                false);
    }

    private RunRequest resumed() {
        return given("resume").map(RunRequest::resuming).orElseGet(() -> RunRequest.of(""));
    }

    /** Reads what the tools that make a run have in common. */
    private Response runWithOptions(RunRequest plain, String... ownKeys) {
        Optional<String> session = given("session");
        Optional<Integer> timeoutMs = input.get("timeout_ms").integer(1, Integer.MAX_VALUE);
        RunRequest request = plain.withDryRun(input.get("dry_run").bool().orElse(false));
        // Ignoring a misspelt dry_run or resume would send writes that were not meant to be sent.
        input.expectKeys(Stream.concat(Stream.of(ownKeys), Stream.of("timeout_ms", "resume", "dry_run", "session"))
                .toList());
        input.finish(name);
        return run(timeoutMs.isPresent() ? request.withTimeoutMs(timeoutMs.get()) : request, session);
    }

    private Response run(RunRequest request, Optional<String> namedSession) {
        String session = namedSession.orElse(caller.session());
        Reply reply = codemode.run(
                request.withSession(session).withApprover(caller.approver()).withClient(caller.client()));
        return respond(namedSession.isPresent() || caller.showsSession() ? reply.with("session", session) : reply);
    }

    private Definitions.Selection selection() {
        Definitions.Selection selection = new Definitions.Selection(
                input.get("query").string().orElse(""),
                input.get("servers").strings(),
                input.get("tools").strings(),
                input.get("limit").integer(1, Integer.MAX_VALUE),
                input.get("include_examples").bool().orElse(false));
        input.finish(name);
        return selection;
    }

    /** Some clients send an empty value for each parameter that the model left out. */
    private Optional<String> given(String key) {
        return input.get(key).string().filter(text -> !text.isEmpty());
    }

    private Response refuse(Failure failure) {
        if (!name.equals(BuiltIn.GET_TOOL_DEFINITIONS.toolName())) {
            return respond(new Runner(services).refuse(failure));
        }
        JsonNode text = Json.string(services.secrets()
                .redact(failure.message() + "\n" + failure.hint())
                .strip());
        return text(
                JsonCutter.cut(text, services.limits().get(Limit.OUTPUT_CHARS)).stringValue(), true);
    }

    private Response respond(Reply reply) {
        return new Response(
                reply.fittedTo(services.limits().get(Limit.OUTPUT_CHARS)),
                reply.media(),
                !reply.ok(),
                reply.promoted().isPresent());
    }

    private static Response text(String text, boolean isError) {
        return new Response(text, List.of(), isError, false);
    }
}
