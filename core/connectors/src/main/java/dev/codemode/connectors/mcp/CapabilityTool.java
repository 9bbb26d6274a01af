package dev.codemode.connectors.mcp;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Offerings;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolResult;
import dev.codemode.protocol.RpcException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The read-only tools that stand for a server's resources and prompts, so that scripts reach those through the same
 * gate as its own tools.
 */
enum CapabilityTool {
    LIST_RESOURCES("resources", "resources/list", "resources"),
    LIST_RESOURCE_TEMPLATES("resources", "resources/templates/list", "resourceTemplates"),
    READ_RESOURCE("resources", "resources/read", "contents"),
    LIST_PROMPTS("prompts", "prompts/list", "prompts"),
    GET_PROMPT("prompts", "prompts/get", "messages");

    /** Sends a request, and returns its result. */
    interface Requests {
        JsonNode send(String method, ObjectNode params) throws InterruptedException;
    }

    private static final class Definitions {
        static final JsonNode BY_NAME = Json.parse(Text.resource(CapabilityTool.class, "capability-tools.json"));
    }

    private final String capability;
    private final String method;
    private final String field;

    CapabilityTool(String capability, String method, String field) {
        this.capability = capability;
        this.method = method;
        this.field = field;
    }

    /**
     * Many servers claim resources and prompts and have none, and tools for those would only cost tokens.
     *
     * @param hasLinked whether a result has linked to a resource, which need not be in any list
     */
    static Set<CapabilityTool> found(JsonNode capabilities, boolean hasLinked, Requests requests)
            throws InterruptedException {
        Set<CapabilityTool> found = EnumSet.noneOf(CapabilityTool.class);
        if (hasLinked && capabilities.has(READ_RESOURCE.capability)) {
            found.add(READ_RESOURCE);
        }
        for (CapabilityTool list : List.of(LIST_RESOURCES, LIST_RESOURCE_TEMPLATES, LIST_PROMPTS)) {
            if (capabilities.has(list.capability) && list.hasAny(requests)) {
                found.add(list);
                found.add(list == LIST_PROMPTS ? GET_PROMPT : READ_RESOURCE);
            }
        }
        return found;
    }

    /** The name is the usual one, unless a tool of the server's own has that. */
    Tool asTool(Set<String> taken) {
        String usual = request().usualTool();
        return Tool.fromMcp(Definitions.BY_NAME
                        .path(usual)
                        .asObject()
                        .deepCopy()
                        .put("name", Identifiers.claim(usual, taken)))
                .withTraits(Tool.Traits.READ_ONLY);
    }

    Offerings.Request request() {
        return Offerings.Request.valueOf(name());
    }

    /** The items of a list, from all its pages. */
    List<JsonNode> all(Requests requests, Consumer<String> onCut) throws InterruptedException {
        return Pages.all(field, params -> requests.send(method, params), onCut);
    }

    ToolResult call(JsonNode arguments, Requests requests) throws InterruptedException {
        return ToolResult.of(
                method.endsWith("/list")
                        ? Json.array().addAll(all(requests, cut -> {
                            throw new SourceException(SourceException.Kind.REFUSED, cut);
                        }))
                        : Json.array()
                                .addAll(requests.send(
                                                method,
                                                arguments.asObject().deepCopy().retain("uri", "name", "arguments"))
                                        .path(field)
                                        .valueStream()
                                        .toList()));
    }

    private boolean hasAny(Requests requests) throws InterruptedException {
        try {
            JsonNode page = requests.send(method, Json.object());
            return !page.path(field).isEmpty()
                    || !Json.text(page.path("nextCursor")).isEmpty();
        } catch (RpcException _) {
            return false;
        } catch (SourceException e) {
            return e.kind() == SourceException.Kind.TIMED_OUT || e.kind() == SourceException.Kind.TOO_LARGE;
        }
    }
}
