package dev.codemode.protocol;

import dev.codemode.catalog.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Makes JSON-RPC messages, and tells their kinds apart. */
public final class Rpc {
    public static final String CANCELLED = "notifications/cancelled";
    public static final String PROGRESS = "notifications/progress";

    private Rpc() {}

    public static ObjectNode request(long id, String method, JsonNode params) {
        return notification(method, params).put("id", id);
    }

    public static ObjectNode notification(String method, JsonNode params) {
        return envelope().put("method", method).set("params", params);
    }

    public static ObjectNode result(JsonNode id, JsonNode result) {
        return envelope().set("id", id).set("result", result);
    }

    /** The id is a missing node if the request's could not be read. */
    public static ObjectNode error(JsonNode id, RpcException error) {
        ObjectNode response = envelope().set("error", error.toJson());
        return id.isMissingNode() ? response : response.set("id", id);
    }

    /** Empty for a response. */
    public static String method(JsonNode message) {
        return Json.text(message.path("method"));
    }

    public static boolean isRequest(JsonNode message) {
        return !method(message).isEmpty() && hasId(message);
    }

    public static boolean isResponse(JsonNode message) {
        return !message.has("method") && (message.has("result") || message.has("error"));
    }

    public static boolean hasId(JsonNode message) {
        return message.path("id").isString() || message.path("id").isNumber();
    }

    /** A response's result, or else its error thrown. */
    public static JsonNode resultOf(JsonNode response) {
        if (response.hasNonNull("error")) {
            throw RpcException.from(response.path("error"));
        }
        return response.path("result");
    }

    private static ObjectNode envelope() {
        return Json.object().put("jsonrpc", "2.0");
    }
}
