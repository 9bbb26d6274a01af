package dev.codemode.connectors.mcp;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.connectors.http.Response;
import dev.codemode.protocol.RpcException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Turns a server's HTTP error into the failure of the request that it answers. */
final class HttpRefusals {
    private HttpRefusals() {}

    /** An {@link RpcException} if the body is one, and else a {@link SourceException}. */
    static RuntimeException of(Response response, String body) {
        int status = response.status();
        if (status == 401) {
            return new SourceException(
                    Kind.UNAVAILABLE, "it did not accept the credentials: " + response.describe(body));
        }
        if (status == 429 || status >= 500) {
            ObjectNode data = Json.object().put("status", status);
            response.retryAfter().ifPresent(pause -> data.put("retryAfterMs", pause.toMillis()));
            // A proxy says 5xx too when the server behind it has taken the call and not answered.
            return SourceException.passing(status == 429 ? Kind.REFUSED : Kind.LOST, response.describe(body))
                    .withData(data)
                    .withRetryAfter(response.retryAfter());
        }
        JsonNode error = Json.parseOrString(body).path("error");
        return error.path("code").isInt()
                ? RpcException.from(error)
                : new SourceException(Kind.REFUSED, response.describe(body));
    }
}
