package dev.codemode.runtime;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.connectors.ConfigException;
import dev.codemode.connectors.Section;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.sandbox.Limit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The tools that an agent is given, whatever protocol it speaks: their definitions, and a way to call them. */
public final class AgentTools {
    static final String EXECUTE_CODE = "execute_code";
    static final String GET_TOOL_DEFINITIONS = "get_tool_definitions";

    public record Definition(String name, String description, JsonNode inputSchema, boolean readOnly) {
        /** As an entry of MCP's {@code tools/list}. */
        public JsonNode toMcp() {
            ObjectNode json = Json.object()
                    .put("name", name)
                    .put("description", description)
                    .set("inputSchema", inputSchema);
            if (readOnly) {
                json.putObject("annotations").put("readOnlyHint", true);
            }
            return json;
        }
    }

    /** Who is calling: the session that they are in unless they name another, and the way to their person. */
    public record Caller(String session, Approver approver) {}

    /** The text is never longer than {@code limits.outputChars}. */
    public record Response(String text, List<Reply.Media> media, boolean isError, boolean madeSnippet) {}

    /** A snippet's text, for an agent to read. */
    public record Source(String name, String description, String mimeType, String text) {}

    private final Codemode codemode;
    private final Services services;
    private final BuiltInTools builtIn;

    AgentTools(Codemode codemode, Services services) {
        this.codemode = codemode;
        this.services = services;
        this.builtIn = new BuiltInTools(services);
    }

    /** The built-in tools, then the snippets that are listed. May wait briefly for the servers that those use. */
    public List<Definition> definitions() throws InterruptedException {
        List<Definition> all = new ArrayList<>(builtIn.definitions());
        for (Shelf.Entry entry :
                SnippetListing.of(services, ToolDirectory.BRIEF).listed()) {
            Tool tool = entry.asTool();
            all.add(new Definition(tool.name(), tool.description(), tool.inputSchema(), false));
        }
        return all;
    }

    /** Whether {@link #call} knows the name. A snippet can be called even when it is not listed. */
    public boolean has(String name) {
        return name.equals(EXECUTE_CODE)
                || name.equals(GET_TOOL_DEFINITIONS)
                || services.shelf().contents().find(name).isPresent();
    }

    /** Every snippet, by name. */
    public List<Source> sources() {
        return services.shelf().contents().entries().values().stream()
                .map(entry -> new Source(
                        entry.snippet().name(),
                        entry.snippet().markedDescription(),
                        entry.facts().isTypeScript() ? "text/typescript" : "text/javascript",
                        services.secrets().redact(entry.snippet().source())))
                .sorted(Comparator.comparing(Source::name))
                .toList();
    }

    /** Blocks until the tool has answered. An interrupt cancels it. */
    public Response call(String name, JsonNode arguments, Caller caller) throws InterruptedException {
        Section input = Section.root(arguments);
        try {
            return switch (name) {
                case EXECUTE_CODE -> respond(executeCode(input, caller));
                case GET_TOOL_DEFINITIONS ->
                    new Response(services.definitions().show(selection(input)), List.of(), false, false);
                default ->
                    respond(codemode.run(Snippets.request(name)
                            .withArgument(arguments)
                            .withSession(caller.session())
                            .withApprover(caller.approver())));
            };
        } catch (ConfigException | IllegalArgumentException e) {
            return refuse(name, new Failure(ErrorCode.INVALID_ARGUMENTS, String.valueOf(e.getMessage())));
        } catch (Refusal e) {
            return refuse(name, e.failure());
        }
    }

    private Reply executeCode(Section input, Caller caller) {
        // Some clients send an empty value for each parameter that the model left out.
        Optional<String> resume = input.get("resume").string().filter(run -> !run.isEmpty());
        Optional<String> session = input.get("session").string().filter(name -> !name.isEmpty());
        Optional<String> code =
                (resume.isPresent() ? input.get("code") : input.get("code").required()).string();
        Optional<Integer> timeoutMs = input.get("timeout_ms").integer(1, Integer.MAX_VALUE);
        boolean dryRun = input.get("dry_run").bool().orElse(false);
        // Ignoring a misspelt dry_run or resume would send writes that were not meant to be sent.
        input.expectKeys(List.of("code", "arg", "timeout_ms", "resume", "dry_run", "session"));
        input.finish(EXECUTE_CODE);

        RunRequest request = resume.map(RunRequest::resuming)
                .orElseGet(() -> RunRequest.of(""))
                .withCode(code.orElse(""))
                .withSession(session.orElse(caller.session()))
                .withDryRun(dryRun)
                .withApprover(caller.approver());
        if (input.get("arg").isPresent() || (input.node().has("arg") && resume.isEmpty())) {
            request = request.withArgument(input.get("arg").node());
        }
        Reply reply = codemode.run(timeoutMs.isPresent() ? request.withTimeoutMs(timeoutMs.get()) : request);
        return session.map(reply::withSession).orElse(reply);
    }

    private static Definitions.Selection selection(Section input) {
        Definitions.Selection selection = new Definitions.Selection(
                input.get("query").string().orElse(""),
                input.get("servers").strings(),
                input.get("tools").strings(),
                input.get("limit").integer(1, Integer.MAX_VALUE),
                input.get("include_examples").bool().orElse(false));
        input.finish(GET_TOOL_DEFINITIONS);
        return selection;
    }

    private Response refuse(String tool, Failure failure) {
        if (!tool.equals(GET_TOOL_DEFINITIONS)) {
            return respond(
                    new ReplyWriter(services, Journal.newRunId()).error(failure).build());
        }
        JsonNode text = Json.string(services.secrets()
                .redact(failure.message() + "\n" + failure.hint())
                .strip());
        return new Response(
                JsonCutter.cut(text, services.limits().get(Limit.OUTPUT_CHARS)).stringValue(), List.of(), true, false);
    }

    private Response respond(Reply reply) {
        return new Response(
                reply.fittedTo(services.limits().get(Limit.OUTPUT_CHARS)),
                reply.media(),
                !reply.ok(),
                reply.promoted().isPresent());
    }
}
