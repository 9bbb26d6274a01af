package dev.codemode.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.protocol.Meta;
import dev.codemode.protocol.Revisions;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Writes the parameters of requests, and reads responses. */
final class Messages {
    static final String CAN_ELICIT = "{\"elicitation\": {}}";

    private Messages() {}

    static ObjectNode hello(String revision, String capabilities) {
        return Json.object().put("protocolVersion", revision).set("capabilities", Json.parse(capabilities));
    }

    static ObjectNode script(String code) {
        return Json.object()
                .put("name", "execute_code")
                .set("arguments", Json.object().put("code", code));
    }

    static ObjectNode withProgressToken(ObjectNode params, String token) {
        params.withObjectProperty("_meta").put("progressToken", token);
        return params;
    }

    static ObjectNode modern(ObjectNode params) {
        return modern(params, "{}");
    }

    static ObjectNode modern(ObjectNode params, String capabilities) {
        params.withObjectProperty("_meta")
                .put(Meta.REVISION, Revisions.MODERN)
                .set(Meta.CAPABILITIES, Json.parse(capabilities));
        return params;
    }

    /** The run's reply in the response to a tool call. */
    static JsonNode replyIn(JsonNode response) {
        return Json.parse(response.requiredAt("/result/content/0/text").stringValue());
    }

    /** A script's result as JSON, or else the code of its error. */
    static String outcomeIn(JsonNode response) {
        JsonNode reply = replyIn(response);
        return reply.has("error") ? reply.at("/error/code").stringValue() : Json.write(reply.path("result"));
    }

    /** The code and the message of a JSON-RPC error. */
    static String errorIn(JsonNode response) {
        return response.requiredAt("/error/code") + " " + Json.text(response.at("/error/message"));
    }
}
