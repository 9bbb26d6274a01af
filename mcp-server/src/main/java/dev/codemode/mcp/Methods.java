package dev.codemode.mcp;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.AgentTools;
import dev.codemode.runtime.Approver;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The requests that are the same in every revision. */
record Methods(AgentTools tools, Listings listings, BooleanSupplier clientMayApprove) {

    Methods(AgentTools tools, BooleanSupplier clientMayApprove) {
        this(tools, new Listings(tools), clientMayApprove);
    }

    static JsonNode capabilities() {
        ObjectNode capabilities = Json.object();
        Stream.of(Listings.Kind.values())
                .forEach(kind -> capabilities.putObject(kind.listName()).put("listChanged", true));
        return capabilities;
    }

    /** Revisions differ in their code for a resource that is not there. */
    ObjectNode read(String method, JsonNode params, int notFound) throws InterruptedException {
        return switch (method) {
            case "tools/list" -> list("tools", listings.current(Listings.Kind.TOOLS));
            case "resources/list" -> list("resources", listings.current(Listings.Kind.RESOURCES));
            case "resources/templates/list" -> list("resourceTemplates", List.of());
            case "resources/read" -> resource(Json.text(params.path("uri")), notFound);
            default -> throw RpcException.noSuchMethod(method);
        };
    }

    ObjectNode call(JsonNode params, String session, boolean showsSession, Client client) throws InterruptedException {
        String name = Json.text(params.path("name"));
        if (!tools.has(name)) {
            throw new RpcException(RpcException.INVALID_PARAMS, "Unknown tool: " + name);
        }
        AgentTools.Response response = tools.call(
                name,
                params.hasNonNull("arguments") ? params.path("arguments") : Json.object(),
                new AgentTools.Caller(
                        session,
                        showsSession,
                        clientMayApprove.getAsBoolean() ? new Elicitation(client) : Approver.NOBODY,
                        client));
        if (response.madeSnippet()) {
            listings.announceChanges();
        }
        ObjectNode result = Json.object();
        ArrayNode content = result.putArray("content");
        content.addObject().put("type", "text").put("text", response.text());
        response.media()
                .forEach(media -> content.addObject()
                        .put("type", media.type())
                        .put("data", media.base64())
                        .put("mimeType", media.mimeType()));
        return result.put("isError", response.isError());
    }

    private ObjectNode resource(String uri, int notFound) {
        AgentTools.Source source = Listings.nameIn(uri)
                .flatMap(tools::source)
                .orElseThrow(() -> new RpcException(
                        notFound, "Resource not found", Json.object().put("uri", uri)));
        return list(
                "contents",
                List.of(Json.object()
                        .put("uri", uri)
                        .put("mimeType", source.mimeType())
                        .put("text", source.text())));
    }

    private static ObjectNode list(String field, List<JsonNode> items) {
        return Json.object().set(field, Json.array().addAll(items));
    }
}
