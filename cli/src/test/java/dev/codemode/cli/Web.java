package dev.codemode.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** A program that talks to a team server, with a token or an empty one. */
record Web(String url, String token) {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    record Answer(int status, String body, HttpHeaders headers) {
        JsonNode json() {
            return Json.parse(body);
        }

        String header(String name) {
            return headers.firstValue(name).orElse("");
        }
    }

    Answer get(String path, String... headers) {
        return send("GET", path, "", headers);
    }

    Answer post(String path, String body, String... headers) {
        return send("POST", path, body, headers);
    }

    Answer eval(String code) {
        return post("/api/runs", Json.write(Map.of("code", code)));
    }

    /** Queues a call, and returns where to poll its job. */
    String queue(String snippetAndQuery, String body) {
        Answer answer = post("/api/snippets/" + snippetAndQuery, body, "Prefer", "respond-async");
        assertThat(answer.status()).as(answer.body()).isEqualTo(202);
        return answer.header("Location");
    }

    JsonNode awaitEnd(String job) {
        return await().atMost(User.PATIENCE)
                .pollDelay(Duration.ZERO)
                .until(
                        () -> get(job).json(),
                        state -> !state.path("state").stringValue().matches("queued|running"));
    }

    String openSession() {
        return post("/mcp", """
                {"jsonrpc":"2.0","id":0,"method":"initialize","params":{"protocolVersion":"2025-06-18","capabilities":{}}}
                """).header("Mcp-Session-Id");
    }

    Answer executeIn(String session, String code) {
        return post(
                "/mcp",
                Json.write(Map.of("jsonrpc", "2.0", "id", 1, "method", "tools/call", "params", User.execute(code))),
                "Mcp-Session-Id",
                session);
    }

    Answer send(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Content-Type", "application/json");
        if (!token.isEmpty()) {
            request.header("Authorization", "Bearer " + token);
        }
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        HttpResponse<String> answer = CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Answer(answer.statusCode(), answer.body(), answer.headers());
    }

    /** The usual client does not let a caller choose the Host. */
    int statusWithHost(String host) throws IOException {
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), URI.create(url).getPort())) {
            socket.getOutputStream()
                    .write("GET /api/runs HTTP/1.1\r\nHost: %s\r\nAuthorization: Bearer %s\r\n\r\n"
                            .formatted(host, token)
                            .getBytes(UTF_8));
            return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
        }
    }
}
