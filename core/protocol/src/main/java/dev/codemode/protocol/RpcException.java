package dev.codemode.protocol;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** A JSON-RPC error, received or to be sent. */
public final class RpcException extends RuntimeException {
    public static final int PARSE_ERROR = -32700;
    public static final int INVALID_REQUEST = -32600;
    public static final int METHOD_NOT_FOUND = -32601;
    public static final int INVALID_PARAMS = -32602;
    public static final int INTERNAL_ERROR = -32603;
    public static final int RESOURCE_NOT_FOUND = -32002;
    public static final int HEADER_MISMATCH = -32020;
    public static final int MISSING_CAPABILITY = -32021;
    public static final int UNSUPPORTED_REVISION = -32022;
    public static final int URL_ELICITATION_REQUIRED = -32042;

    private static final long serialVersionUID = 1;

    private final int code;
    private final transient JsonNode data;

    public RpcException(int code, String message) {
        this(code, message, MissingNode.getInstance());
    }

    public RpcException(int code, String message, JsonNode data) {
        super(message, null, false, false);
        this.code = code;
        this.data = data;
    }

    public static RpcException noSuchMethod(String method) {
        return new RpcException(METHOD_NOT_FOUND, "Method not found: " + method);
    }

    public static RpcException from(JsonNode error) {
        String message = Json.text(error.path("message"));
        return new RpcException(
                error.path("code").asInt(0), message.isEmpty() ? Json.write(error) : message, error.path("data"));
    }

    public int code() {
        return code;
    }

    /** A missing node if there is none. */
    public JsonNode data() {
        return data;
    }

    /** As the failure of a call. */
    public SourceException asRefusal() {
        return new SourceException(SourceException.Kind.REFUSED, getMessage()).withData(data);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }

    JsonNode toJson() {
        ObjectNode error = Json.object().put("code", code).put("message", getMessage());
        return data.isMissingNode() ? error : error.set("data", data);
    }
}
