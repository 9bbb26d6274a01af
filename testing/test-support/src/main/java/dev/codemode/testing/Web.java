package dev.codemode.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A program that talks to a team server, with a token or an empty one. Headers are given as name, value, name, … */
public record Web(String url, String token) {

    public record Answer(int status, String body, HttpHeaders headers) {
        public JsonNode json() {
            return JsonMapper.shared().readTree(body);
        }

        public String header(String name) {
            return headers.firstValue(name).orElse("");
        }

        /** The status and the reason of an answer that is {@code {error}}, as in "404 There is nothing here". */
        public String refusal() {
            return status + " " + (body.startsWith("{") ? json().path("error").asString(body) : body);
        }
    }

    public Answer get(String path, String... headers) {
        return send("GET", path, "", headers);
    }

    public Answer post(String path, String body, String... headers) {
        return send("POST", path, body, headers);
    }

    public Answer postJson(String path, Map<String, ?> body, String... headers) {
        return post(path, JsonMapper.shared().writeValueAsString(body), headers);
    }

    public Answer eval(String code) {
        return postJson("/api/runs", Map.of("code", code));
    }

    /** Queues a call, and returns where to poll its job. */
    public String queue(String snippetAndQuery, String body) {
        Answer answer = post("/api/snippets/" + snippetAndQuery, body, "Prefer", "respond-async");
        assertEquals(202, answer.status(), answer.body());
        return answer.header("Location");
    }

    public JsonNode awaitEnd(String job) {
        return Patience.await()
                .until(
                        () -> get(job).json(),
                        state -> !state.path("state").stringValue().matches("queued|running"));
    }

    public String openSession() {
        return post("/mcp", """
                {"jsonrpc":"2.0","id":0,"method":"initialize","params":{"protocolVersion":"2025-06-18","capabilities":{}}}
                """).header("Mcp-Session-Id");
    }

    public Answer executeIn(String session, String code) {
        Map<String, ?> call = Map.of("name", "execute_code", "arguments", Map.of("code", code));
        return postJson(
                "/mcp",
                Map.of("jsonrpc", "2.0", "id", 1, "method", "tools/call", "params", call),
                "Mcp-Session-Id",
                session);
    }

    public Answer send(String method, String path, String body, String... headers) {
        HttpResponse<String> answer = exchange(method, path, body, HttpResponse.BodyHandlers.ofString(), headers);
        return new Answer(answer.statusCode(), answer.body(), answer.headers());
    }

    /** Like {@link #send}, for an answer that has to be read some other way, such as while it is still arriving. */
    public <T> HttpResponse<T> exchange(
            String method, String path, String body, HttpResponse.BodyHandler<T> reader, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Content-Type", "application/json");
        if (!token.isEmpty()) {
            request.header("Authorization", "Bearer " + token);
        }
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        // No connection is used twice, since a server may drop one on which it refused a body without reading it.
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        try {
            return client.sendAsync(request.build(), reader).join();
        } finally {
            client.shutdown();
        }
    }

    /** For headers that the usual client will not send. Returns all that the server says until it hangs up. */
    public String sendRaw(String request) throws IOException {
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), URI.create(url).getPort())) {
            socket.getOutputStream().write(request.replace("\n", "\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
