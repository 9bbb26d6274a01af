package dev.codemode.cli.internal.startup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.internal.Platform;
import dev.codemode.cli.internal.client.DaemonFolder;
import dev.codemode.cli.internal.client.Processes;
import dev.codemode.cli.internal.client.ThinClient;
import dev.codemode.cli.internal.command.Polling;
import dev.codemode.protocol.Rpc;
import dev.codemode.sandbox.WorkerTuning;
import dev.codemode.store.FileTree;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The training run that makes the ahead-of-time caches. It starts a gateway and its worker in a home of their own, and
 * sends them an agent's requests while their JVMs record what they use.
 */
record TrainingRun(Path folder) {
    /** By name, as the launchers have it, because that class uses this package. */
    private static final String MAIN_CLASS = "dev.codemode.cli.Main";

    private static final Duration TIMEOUT = Duration.ofMinutes(10);

    static List<String> java(List<String> options, String mainClass, String... arguments) {
        return Stream.of(
                        List.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "-XX:+UseSerialGC",
                                "--enable-native-access=ALL-UNNAMED"),
                        options,
                        List.of("-cp", System.getProperty("java.class.path"), mainClass),
                        List.of(arguments))
                .flatMap(List::stream)
                .toList();
    }

    static ProcessBuilder inCleanEnvironment(List<String> command, Path directory) {
        ProcessBuilder process = new ProcessBuilder(command).directory(directory.toFile());
        process.environment().keySet().retainAll(Set.of("PATH", "LC_ALL", "LANG", "SystemRoot"));
        return process;
    }

    /** Leaves the caches in the folder. */
    void record() throws IOException, InterruptedException {
        Path home = folder.resolve("training");
        FileTree.delete(home);
        configure(Files.createDirectories(home));
        List<String> gateway = java(
                List.of(
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+DisplayVMOutputToStderr",
                        "-XX:AOTCacheOutput=" + draft(StartupCache.GATEWAY),
                        WorkerTuning.optionToRecord(draft(StartupCache.WORKER))),
                MAIN_CLASS);
        Process window = start(
                Platform.isWindows()
                        ? with(gateway, "serve")
                        : client(gateway, List.of("-XX:AOTCacheOutput=" + draft(StartupCache.CLIENT)), "serve"),
                home);
        try (BufferedReader replies = window.inputReader(UTF_8)) {
            try (Writer requests = window.outputWriter(UTF_8)) {
                play(requests, replies);
                awaitPractice(home, window);
                if (!Platform.isWindows()) {
                    start(client(gateway, List.of(), "eval", "--session", "training", "[1]"), home)
                            .waitFor();
                }
            }
            replies.transferTo(Writer.nullWriter());
        }
        int status = window.waitFor();
        awaitDaemon(home);
        if (status != 0 || !Files.exists(draft(StartupCache.GATEWAY))) {
            throw new IOException("the JVM made no start-up cache; see " + home.resolve("stderr"));
        }
        for (String cache : List.of(
                StartupCache.WORKER_CLASS_PATH, StartupCache.WORKER, StartupCache.CLIENT, StartupCache.GATEWAY)) {
            if (!cache.equals(StartupCache.CLIENT) || Files.exists(draft(cache))) {
                Files.move(draft(cache), folder.resolve(cache), StandardCopyOption.ATOMIC_MOVE);
            }
        }
        FileTree.delete(home);
    }

    private Path draft(String cache) {
        return folder.resolve("training").resolve(cache);
    }

    private Process start(List<String> words, Path home) throws IOException {
        ProcessBuilder command = inCleanEnvironment(words, home);
        command.environment().put("CODEMODE_HOME", home.toString());
        Process process = command.redirectError(
                        ProcessBuilder.Redirect.appendTo(home.resolve("stderr").toFile()))
                .start();
        CompletableFuture.delayedExecutor(TIMEOUT.toSeconds(), TimeUnit.SECONDS).execute(process::destroyForcibly);
        return process;
    }

    /** A cache fits only the class path that it was made with, and the thin client's is this one jar. */
    private static List<String> client(List<String> gateway, List<String> options, String... arguments) {
        String jar = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> entry.contains("codemode-cli-"))
                .findFirst()
                .orElseThrow();
        return Stream.of(
                        List.of(
                                gateway.getFirst(),
                                "-XX:+UseSerialGC",
                                "-XX:TieredStopAtLevel=1",
                                "-XX:+DisplayVMOutputToStderr"),
                        options,
                        List.of("-cp", jar, ThinClient.class.getName(), String.valueOf(gateway.size())),
                        gateway,
                        List.of(arguments))
                .flatMap(List::stream)
                .toList();
    }

    private static List<String> with(List<String> command, String word) {
        return Stream.concat(command.stream(), Stream.of(word)).toList();
    }

    /** It takes itself for superseded, and writes its cache as it ends. */
    private static void awaitDaemon(Path home) throws IOException {
        Path latest = new DaemonFolder(home).latest();
        if (Files.exists(latest)) {
            long pid = Long.parseLong(Files.readString(latest));
            Files.delete(latest);
            Polling.waitWhile(() -> Processes.isRunning(pid), TIMEOUT);
        }
    }

    /** The only MCP server that is sure to be at hand is codemode itself. */
    private static void configure(Path home) throws IOException {
        List<String> upstream = java(List.of("-XX:TieredStopAtLevel=1"), MAIN_CLASS, "serve");
        ObjectNode config = Json.object();
        config.putObject("mcpServers")
                .putObject("up")
                .put("command", upstream.getFirst())
                .put("connectTimeoutMs", TIMEOUT.toMillis())
                .putPOJO("args", upstream.subList(1, upstream.size()))
                .putPOJO("env", Map.of("CODEMODE_HOME", home.resolve("upstream").toString()));
        config.putObject("codemode").putObject("limits").put("maxWorkers", 1).put("timeoutMs", TIMEOUT.toMillis());
        Files.writeString(home.resolve("config.json"), Json.write(config));
    }

    private static void play(Writer requests, BufferedReader replies) throws IOException {
        int id = 0;
        for (JsonNode step : Json.parse(Text.resource(TrainingRun.class, "training.json"))) {
            JsonNode request = step.isString()
                    ? Rpc.request(
                            ++id,
                            "tools/call",
                            Json.object()
                                    .put("name", "execute_code")
                                    .set("arguments", Json.object().set("code", step)))
                    : Rpc.request(++id, Json.text(step.path("method")), step.path("params"));
            requests.append(Json.write(request)).append('\n').flush();
            String line = replies.readLine();
            while (line != null && !Json.parseOrString(line).has("id")) {
                line = replies.readLine();
            }
        }
    }

    /** The gateway practises by itself once it is idle. */
    private static void awaitPractice(Path home, Process gateway) throws IOException, InterruptedException {
        Path log = home.resolve("logs").resolve("codemode-0.0.log");
        while (gateway.isAlive() && !Files.readString(log).contains("practice is over")) {
            Thread.sleep(200);
        }
    }
}
