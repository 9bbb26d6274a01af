package dev.codemode.compatibility;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A running {@code codemode serve --http}, and a client of it. */
final class Server implements AutoCloseable {
    /** Sent with every request. A server without {@code auth} ignores it. */
    static final String TOKEN = "token-of-the-operator";

    private static final Pattern ADDRESS = Pattern.compile("http://127\\.0\\.0\\.1:\\d+(?=/)");
    private static final Duration POLL = Duration.ofMillis(50);

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Process process;
    private final String url;

    private Server(Process process, String url) {
        this.process = process;
        this.url = url;
    }

    static Server start(Launcher launcher) throws IOException, InterruptedException {
        Launcher.Started started = launcher.start(List.of("serve", "--http", "--port", "0"));
        long polls = Launcher.PATIENCE.dividedBy(POLL);
        while (polls-- > 0 && !started.process().waitFor(POLL)) {
            Matcher address = ADDRESS.matcher(Files.readString(started.log()));
            if (address.find()) {
                return new Server(started.process(), address.group());
            }
        }
        started.process().destroyForcibly();
        throw new IOException("the server did not start: " + Files.readString(started.log()));
    }

    HttpResponse<String> send(String method, String path, String body, Map<String, String> headers)
            throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(Launcher.PATIENCE)
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Authorization", "Bearer " + TOKEN)
                .header("Content-Type", "application/json");
        headers.forEach(request::setHeader);
        return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    JsonNode get(String path) throws IOException, InterruptedException {
        return Json.parse(send("GET", path, "", Map.of()).body());
    }

    JsonNode post(String path) throws IOException, InterruptedException {
        return post(path, Json.object());
    }

    JsonNode post(String path, JsonNode body) throws IOException, InterruptedException {
        return post(path, body, Map.of());
    }

    JsonNode post(String path, JsonNode body, Map<String, String> headers) throws IOException, InterruptedException {
        return Json.parse(send("POST", path, body.toString(), headers).body());
    }

    /** Returns the reply. */
    JsonNode run(ObjectNode request) throws IOException, InterruptedException {
        return post("/api/runs", request);
    }

    /** Returns the job once it is in none of these states. */
    JsonNode awaitJobLeaving(String job, String... states) throws IOException, InterruptedException {
        long polls = Launcher.PATIENCE.dividedBy(POLL);
        JsonNode shown;
        do {
            shown = get("/api/jobs/" + job);
        } while (List.of(states).contains(shown.path("state").asString("")) && polls-- > 0 && !process.waitFor(POLL));
        return shown;
    }

    @Override
    public void close() {
        client.close();
        process.destroy();
        process.onExit().join();
    }
}
