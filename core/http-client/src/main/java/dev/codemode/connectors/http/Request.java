package dev.codemode.connectors.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** An HTTP request, before credentials are added. An empty body is none. */
@SuppressWarnings("ArrayRecordComponent") // Requests are never compared.
public record Request(String method, URI url, Map<String, String> headers, byte[] body) {
    public static Request get(URI url, Map<String, String> headers) {
        return new Request("GET", url, headers, new byte[0]);
    }

    public static Request post(URI url, Map<String, String> headers, JsonNode json) {
        Map<String, String> all = new HashMap<>(headers);
        all.put("Content-Type", "application/json");
        return new Request("POST", url, all, Json.write(json).getBytes(UTF_8));
    }

    boolean onlyReads() {
        return method.equals("GET") || method.equals("HEAD");
    }
}
