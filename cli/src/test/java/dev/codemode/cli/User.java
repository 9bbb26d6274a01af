package dev.codemode.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Patience;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Someone who runs {@code bin/codemode}, with a home of their own and the test upstream configured as {@code up}. */
final class User {
    static final Path CHECKOUT = Path.of(System.getProperty("codemode.root"));
    static final String LAUNCHER = CHECKOUT.resolve("bin/codemode").toString();
    static final String TOKEN = "token-for-the-upstream";
    static final Duration PATIENCE = Duration.ofMinutes(1);

    record Output(int status, String stdout, String stderr) {
        JsonNode json() {
            assertThat(stdout).as(stderr).isNotEmpty();
            return Json.parse(stdout);
        }
    }

    record Served(Process process, String url, Path stderr) implements AutoCloseable {
        @Override
        public void close() {
            process.destroy();
            process.onExit().join();
        }
    }

    final Path folder;
    final Path home;
    final Map<String, String> environment = new HashMap<>();
    private final ObjectNode config = Json.object();

    User(Path folder) throws IOException {
        this.folder = folder;
        this.home = Files.createDirectory(folder.resolve("home"));
        Daemons.watch(home);
        addServer(
                "up",
                CHECKOUT.resolve("testing/fixtures/upstream.mjs"),
                Map.of("CALL_LOG", folder.resolve("calls").toString(), "API_TOKEN", TOKEN));
    }

    void addServer(String name, Path script, Map<String, String> variables, String... arguments) throws IOException {
        ObjectNode server =
                config.withObjectProperty("mcpServers").putObject(name).put("command", "node");
        server.putPOJO(
                "args",
                Stream.concat(Stream.of(script.toString()), Stream.of(arguments))
                        .toList());
        server.putPOJO("env", variables);
        Files.writeString(home.resolve("config.json"), Json.write(config));
    }

    void addServer(String name, String entryJson) throws IOException {
        config.withObjectProperty("mcpServers").set(name, Json.parse(entryJson));
        Files.writeString(home.resolve("config.json"), Json.write(config));
    }

    void configure(String settings) throws IOException {
        Files.writeString(home.resolve("config.json"), Json.write(config.set("codemode", Json.parse(settings))));
    }

    Output run(String... arguments) throws IOException, InterruptedException {
        return complete(launcher(arguments), "");
    }

    ProcessBuilder launcher(String... arguments) {
        return command(Stream.concat(Stream.of(LAUNCHER), Stream.of(arguments)).toArray(String[]::new));
    }

    ProcessBuilder command(String... words) {
        ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
        builder.environment()
                .keySet()
                .removeAll(List.of(
                        "CODEMODE_CONFIG", "MCP_CONFIG_PATH", "XDG_CONFIG_HOME", "CODEX_HOME", "CODEMODE_DAEMON"));
        builder.environment().put("CODEMODE_HOME", home.toString());
        builder.environment().putAll(environment);
        return builder;
    }

    Output complete(ProcessBuilder command, String stdin) throws IOException, InterruptedException {
        Path stderr = Files.createTempFile(folder, "stderr", "");
        Process process = command.redirectError(stderr.toFile()).start();
        try (OutputStream input = process.getOutputStream()) {
            input.write(stdin.getBytes(UTF_8));
        }
        String stdout = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Output(process.waitFor(), stdout, Files.readString(stderr));
    }

    /** Starts a gateway, and has the official client make these calls and give these answers to its questions. */
    JsonNode agent(List<String> elicit, Object... calls) throws IOException, InterruptedException {
        Map<String, Object> scenario =
                elicit.isEmpty() ? Map.of("calls", calls) : Map.of("calls", calls, "elicit", elicit);
        return agent(scenario, LAUNCHER, "serve");
    }

    /** See testing/fixtures/agent.mjs. The server is a command line or an address. */
    JsonNode agent(Map<String, Object> scenario, String... server) throws IOException, InterruptedException {
        String[] words = Stream.concat(Stream.of("node", CHECKOUT + "/testing/fixtures/agent.mjs"), Stream.of(server))
                .toArray(String[]::new);
        return complete(command(words), Json.write(scenario)).json();
    }

    /** Starts a gateway on HTTP, and waits until it listens. */
    Served serve(String... arguments) throws IOException {
        return serve(launcher(arguments));
    }

    Served serve(ProcessBuilder command) throws IOException {
        Path stderr = Files.createTempFile(folder, "stderr", "");
        Process process = command.redirectError(stderr.toFile()).start();
        Pattern address = Pattern.compile("http://127\\.0\\.0\\.1:\\d+(?=/)");
        await().atMost(PATIENCE)
                .until(() -> !process.isAlive()
                        || address.matcher(Files.readString(stderr)).find());
        Matcher found = address.matcher(Files.readString(stderr));
        assertThat(found.find()).as(Files.readString(stderr)).isTrue();
        return new Served(process, found.group(), stderr);
    }

    static Map<String, Object> execute(String code) {
        return Map.of("name", "execute_code", "arguments", Map.of("code", code));
    }

    static String text(JsonNode session, int result) {
        return session.at("/results/" + result + "/content/0/text").stringValue();
    }

    ProcessHandle daemon() throws IOException {
        return Daemons.of(home).orElseThrow();
    }

    /** What the upstream has received, as lines of JSON. */
    List<String> upstreamLog() throws IOException {
        return Files.exists(folder.resolve("calls")) ? Files.readAllLines(folder.resolve("calls")) : List.of();
    }

    void awaitUpstream(String text) {
        await().atMost(PATIENCE).until(() -> upstreamLog().stream().anyMatch(line -> line.contains(text)));
    }

    /** A process that has ended but is not yet reaped has no command. */
    static void awaitEnd(List<ProcessHandle> processes) {
        assertThat(processes).isNotEmpty();
        Patience.await()
                .until(() -> processes.stream()
                        .allMatch(process -> process.info().command().isEmpty()));
    }
}
