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

/** One call of an agent's tool. Whichever tool it is, what it does is a run. */
record AgentCall(Codemode codemode, Services services, String name, Section input, AgentTools.Caller caller) {

    Response answer() throws InterruptedException {
        Optional<BuiltIn> builtIn =
                BuiltIn.named(name).filter(services.settings().exposure()::has);
        try {
            if (builtIn.isEmpty()) {
                return run(Snippets.request(name).withArgument(input.node()), Optional.empty());
            }
            return switch (builtIn.get()) {
                case EXECUTE_CODE -> executeCode();
                case GET_TOOL_DEFINITIONS -> text(services.definitions().show(selection()), false);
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
        RunRequest request = resume.map(RunRequest::resuming)
                .orElseGet(() -> RunRequest.of(""))
                .withCode(code.orElse(""));
        if (input.get("arg").isPresent() || (input.node().has("arg") && resume.isEmpty())) {
            request = request.withArgument(input.get("arg").node());
        }
        return runWithOptions(request, "code", "arg");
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
        return respond(namedSession.isPresent() || caller.showsSession() ? reply.withSession(session) : reply);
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
