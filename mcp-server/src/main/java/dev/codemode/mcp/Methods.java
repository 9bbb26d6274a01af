package dev.codemode.mcp;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.protocol.Revisions;
import dev.codemode.protocol.RpcException;
import dev.codemode.runtime.AgentTools;
import dev.codemode.runtime.Approver;
import dev.codemode.runtime.Peers;
import dev.codemode.runtime.mcp.DialogApprover;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The requests that are the same in every revision. */
record Methods(AgentTools tools, Listings listings, BooleanSupplier clientMayApprove, Peers peers) {
    Methods(AgentTools tools, BooleanSupplier clientMayApprove, Peers peers) {
        this(tools, new Listings(tools), clientMayApprove, peers);
    }

    static ObjectNode capabilities() {
        ObjectNode capabilities = Json.object();
        Stream.of(Listings.Kind.values())
                .forEach(kind -> capabilities.putObject(kind.listName()).put("listChanged", true));
        capabilities.withObjectProperty("resources").put("subscribe", true);
        return capabilities.set("completions", Json.object());
    }

    /** Whether the request is answered by a run, which may have questions for the client. */
    static boolean runs(String method) {
        return method.equals("tools/call") || method.equals("prompts/get") || method.equals("resources/read");
    }

    /** A request that makes no run. */
    ObjectNode read(String method, JsonNode params) throws InterruptedException {
        return switch (method) {
            case "tools/list" -> list("tools", listings.requested(Listings.Kind.TOOLS));
            case "prompts/list" -> list("prompts", listings.requested(Listings.Kind.PROMPTS));
            case "resources/list" -> list("resources", listings.requested(Listings.Kind.RESOURCES));
            case "resources/templates/list" -> list("resourceTemplates", listings.requestedTemplates());
            case "completion/complete" ->
                OfferErrors.translate(
                        RpcException.INVALID_PARAMS,
                        Json.object(),
                        () -> tools.offers().complete(params));
            default -> throw RpcException.noSuchMethod(method);
        };
    }

    /** A request that {@link #runs}. */
    ObjectNode run(String method, JsonNode params, String session, String revision, Client client)
            throws InterruptedException {
        boolean isModern = revision.equals(Revisions.MODERN);
        AgentTools.Caller caller = caller(session, revision, client);
        String name = Json.text(params.path("name"));
        return switch (method) {
            case "prompts/get" ->
                OfferErrors.translate(
                        RpcException.INVALID_PARAMS,
                        Json.object().put("name", name),
                        () -> tools.offers().prompt(name, params.path("arguments"), caller));
            case "resources/read" ->
                resource(
                        Json.text(params.path("uri")),
                        caller,
                        isModern ? RpcException.INVALID_PARAMS : RpcException.RESOURCE_NOT_FOUND);
            default -> result(tools.call(knownTool(params), argumentsIn(params), caller), revision);
        };
    }

    AgentTools.Caller caller(String session, String revision, Client client) {
        return new AgentTools.Caller(
                session,
                revision.equals(Revisions.MODERN),
                clientMayApprove.getAsBoolean() ? new DialogApprover(client) : Approver.NOBODY,
                client);
    }

    /** The name of the tool in a call. */
    String knownTool(JsonNode params) throws InterruptedException {
        String name = Json.text(params.path("name"));
        if (!tools.has(name)) {
            throw new RpcException(RpcException.INVALID_PARAMS, "Unknown tool: " + name);
        }
        return name;
    }

    static JsonNode argumentsIn(JsonNode params) {
        return params.hasNonNull("arguments") ? params.path("arguments") : Json.object();
    }

    /** The result of a tool call. A list that the call has changed is announced first. */
    ObjectNode result(AgentTools.Response response, String revision) throws InterruptedException {
        if (response.madeSnippet()) {
            listings.announceChanges();
        } else {
            listings.lookSoon();
        }
        return response.toMcp(Revisions.hasResourceLinks(revision));
    }

    /** Revisions differ in their code for a resource that is not there. */
    private ObjectNode resource(String uri, AgentTools.Caller caller, int notFound) throws InterruptedException {
        JsonNode subject = Json.object().put("uri", uri);
        Optional<String> snippet = Listings.nameIn(uri);
        if (snippet.isEmpty()) {
            return OfferErrors.translate(notFound, subject, () -> tools.offers().read(uri, caller));
        }
        AgentTools.Source source = snippet.flatMap(tools::source)
                .orElseThrow(() -> new RpcException(notFound, "Resource not found", subject));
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
