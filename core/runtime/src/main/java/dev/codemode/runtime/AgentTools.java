package dev.codemode.runtime;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import dev.codemode.connectors.config.Section;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The tools that an agent is given, whatever protocol it speaks: their definitions, and a way to call them. */
public final class AgentTools {
    /** A tool, as a model is told of it. */
    public record Definition(String name, String description, JsonNode inputSchema, boolean readOnly) {
        /** An upstream tool under a flat name. Clients reject a whole list for one schema that is not an object's. */
        static Definition of(String name, Tool tool, Secrets secrets) {
            ObjectNode schema = Json.object()
                    .setAll(secrets.redact(tool.inputSchema()).asObject())
                    .put("type", "object")
                    .removeNulls();
            if (!schema.path("properties").isObject()) {
                schema.putObject("properties");
            }
            if (!schema.path("required").isArray()) {
                schema.remove("required");
            }
            return new Definition(
                    name,
                    secrets.redact(tool.description()),
                    schema,
                    tool.traits().readOnly());
        }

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
    }

    /** The text is never longer than {@code limits.outputChars}. */
    public record Response(String text, List<Reply.Media> media, boolean isError, boolean madeSnippet) {}

    /** A snippet's text, for an agent to read. */
    public record Source(String name, String description, String mimeType, String text) {}

    private final Codemode codemode;

    AgentTools(Codemode codemode) {
        this.codemode = codemode;
    }

    /** The built-in tools, then the snippets that are listed. May wait briefly for the servers that those use. */
    public List<Definition> definitions() throws InterruptedException {
        Services services = codemode.services();
        List<Definition> all = new ArrayList<>(new AlwaysListed(services).definitions());
        all.addAll(services.settings().exposure().definitions(services));
        for (SnippetIndex.Entry entry :
                SnippetListing.of(services, ToolDirectory.BRIEF).listed()) {
            Tool tool = entry.asTool();
            if (all.stream().noneMatch(other -> other.name().equals(tool.name()))) {
                all.add(new Definition(tool.name(), tool.description(), tool.inputSchema(), false));
            }
        }
        return all;
    }

    /** Whether {@link #call} knows the name. A snippet can be called even when it is not listed. */
    public boolean has(String name) throws InterruptedException {
        Services services = codemode.services();
        return BuiltIn.named(name).filter(services.settings().exposure()::has).isPresent()
                || services.settings()
                        .exposure()
                        .pathOf(name, services.directory())
                        .isPresent()
                || services.snippetIndex().contents().find(name).isPresent();
    }

    /** Every snippet, by name. */
    public List<Source> sources() {
        return codemode.services().snippetIndex().contents().entries().values().stream()
                .map(entry -> new Source(
                        entry.snippet().name(),
                        entry.snippet().markedDescription(),
                        entry.facts().isTypeScript() ? "text/typescript" : "text/javascript",
                        codemode.redact(entry.snippet().source())))
                .sorted(Comparator.comparing(Source::name))
                .toList();
    }

    /** The definitions as a JSON array, as a model provider's API takes them. */
    public JsonNode definitions(ToolFormat format) throws InterruptedException {
        return format.describe(definitions());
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
        return new AgentCall(codemode, codemode.services(), name, Section.root(arguments), caller).answer();
    }
}
