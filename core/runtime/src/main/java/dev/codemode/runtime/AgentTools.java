package dev.codemode.runtime;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.agent.AgentCaller;
import dev.codemode.runtime.internal.agent.AgentResponse;
import dev.codemode.runtime.internal.agent.ToolDefinition;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.tools.SnippetContents;
import dev.codemode.runtime.internal.tools.SnippetEntry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The tools that an agent is given, whatever protocol it speaks: their definitions, and a way to call them. */
public final class AgentTools {
    /** A tool, as a model is told of it. */
    public record Definition(String name, String description, JsonNode inputSchema, boolean readOnly) {

        /** As an entry of MCP's {@code tools/list}. */
        public JsonNode toMcp() {
            return new ToolDefinition(name, description, inputSchema, readOnly).toMcp();
        }
    }

    /**
     * Who is calling.
     *
     * @param session the one that they are in unless they name another
     * @param showsSession whether replies name it, for a caller that has no other way to come back to it
     */
    public record Caller(String session, boolean showsSession, Approver approver, Client client) {
        /** A caller with no person at hand. */
        public Caller(String session) {
            this(session, false, Approver.NOBODY, Client.NONE);
        }

        AgentCaller inside(Optional<Duration> taskWait) {
            return new AgentCaller(session, showsSession, new ApproverPrompt(approver), client, taskWait);
        }
    }

    /**
     * The text is never longer than {@code limits.outputChars}.
     *
     * @param links the result's {@code resource_link} blocks, at addresses that {@link Offers#read} takes
     */
    public record Response(
            String text, List<Reply.Media> media, boolean isError, boolean madeSnippet, List<JsonNode> links) {
        /** With no links. */
        public Response(String text, List<Reply.Media> media, boolean isError, boolean madeSnippet) {
            this(text, media, isError, madeSnippet, List.of());
        }

        /** As the result of MCP's {@code tools/call}. Clients of revisions before 2025-06-18 reject one with links. */
        public ObjectNode toMcp(boolean withLinks) {
            ObjectNode result = Json.object();
            ArrayNode content = result.putArray("content");
            content.addObject().put("type", "text").put("text", text);
            media.forEach(item -> content.addObject()
                    .put("type", item.type())
                    .put("data", item.base64())
                    .put("mimeType", item.mimeType()));
            content.addAll(withLinks ? links : List.of());
            return result.put("isError", isError);
        }
    }

    /** A snippet's text, for an agent to read. */
    public record Source(String name, String description, String mimeType, String text) {}

    private record Sources(SnippetContents.Edition edition, List<Source> all) {}

    private final UserAccess access;
    private volatile Optional<Sources> latestSources = Optional.empty();

    AgentTools(UserAccess access) {
        this.access = access;
    }

    /** The built-in tools, then the snippets that are listed. May wait briefly for the servers that those use. */
    public List<Definition> definitions() throws InterruptedException {
        return listed().stream()
                .map(tool -> new Definition(tool.name(), tool.description(), tool.inputSchema(), tool.readOnly()))
                .toList();
    }

    /** A few sentences for the model's system prompt, which name this user's servers. No server is started. */
    public String instructions() {
        return access.get(scope -> scope.agentTools().instructions());
    }

    /** Counts a text that the model is given beside the responses, such as the definitions, against the tokens saved. */
    public void countAsRead(String text) {
        access.run(scope -> scope.savings().spend(text.length()));
    }

    /** Whether {@link #call} knows the name. A snippet can be called even when it is not listed. */
    public boolean has(String name) throws InterruptedException {
        return access.get(scope -> scope.agentTools().has(name));
    }

    /** Every snippet, by name. It is the same list for as long as none has changed. */
    public List<Source> sources() {
        SnippetContents snippets = access.get(scope -> scope.snippetIndex().contents());
        Sources current = latestSources
                .filter(sources -> sources.edition().equals(snippets.edition()))
                .orElseGet(() -> new Sources(
                        snippets.edition(),
                        snippets.entries().values().stream()
                                .map(this::sourceOf)
                                .sorted(Comparator.comparing(Source::name))
                                .toList()));
        latestSources = Optional.of(current);
        return current.all();
    }

    /** The snippet that has this name, or had it before it was renamed. */
    public Optional<Source> source(String name) {
        return access.get(scope -> scope.snippetIndex().find(name)).map(this::sourceOf);
    }

    /** The definitions as a JSON array, as a model provider's API takes them. */
    public JsonNode definitions(ToolFormat format) throws InterruptedException {
        return format.describe(listed());
    }

    /**
     * Carries out a model's tool call, given as its provider's API gives it, and returns what that API takes as the
     * result. Whatever is wrong with the call is said in the result, for the model to mend.
     */
    public JsonNode dispatch(ToolFormat format, JsonNode toolCall, Caller caller) throws InterruptedException {
        return format.result(toolCall, call(format.nameIn(toolCall), format.argumentsIn(toolCall), caller));
    }

    /** Like {@link #call(String, JsonNode, Caller)}, for arguments that are still text, and the default session. */
    public String call(String name, String argumentsJson) throws InterruptedException {
        return call(name, ToolFormat.parseArguments(argumentsJson), new Caller("default"))
                .text();
    }

    /** Blocks until the tool has answered. An interrupt cancels it. */
    public Response call(String name, JsonNode arguments, Caller caller) throws InterruptedException {
        return published(
                access,
                access.get(scope -> scope.agentCalls().answer(name, arguments, caller.inside(Optional.empty()))));
    }

    /** Calls whose result is fetched later. */
    public Tasks tasks() {
        return new Tasks(access);
    }

    static Response published(UserAccess access, AgentResponse response) throws InterruptedException {
        // An image counts as much here as it did in its tool's result, so passing it on saves nothing.
        long chars = response.text().length()
                + response.media().stream()
                        .mapToLong(item -> item.base64().length())
                        .sum();
        access.run(scope -> scope.savings().spend(chars));
        List<JsonNode> links = new ArrayList<>();
        for (RunReply.Link link : response.links()) {
            links.add(access.get(scope -> scope.offerings().readable(link)));
        }
        return new Response(
                response.text(), Reply.Media.of(response.media()), response.isError(), response.madeSnippet(), links);
    }

    /** The servers' prompts and resources. */
    public Offers offers() {
        return new Offers(access);
    }

    List<ToolDefinition> listed() throws InterruptedException {
        return access.get(scope -> scope.agentTools().definitions());
    }

    private Source sourceOf(SnippetEntry entry) {
        return new Source(
                entry.snippet().name(),
                entry.snippet().markedDescription(),
                entry.facts().isTypeScript() ? "text/typescript" : "text/javascript",
                access.gateway().secrets().redact(entry.snippet().source()));
    }
}
