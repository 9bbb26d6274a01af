package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolSource;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Sandbox;
import dev.codemode.store.Database;
import dev.codemode.store.PostgresUrl;
import dev.codemode.testing.TestPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A real gateway with its own home, in front of {@link FakeTools} named {@code up}. Each test gets a new session. */
final class TestGateway implements BeforeEachCallback, AfterAllCallback, AutoCloseable {
    /** Starting a worker takes longer than most classes' tests do, so gateways borrow these. They end with the JVM. */
    private static final Map<Limits, Sandbox> SANDBOXES = new ConcurrentHashMap<>();

    final FakeTools up = new FakeTools("up");
    final Path home;

    private final List<ToolSource> others;
    /** The build runs the tests of what is stored a second time, with this set. */
    private final String database = Boolean.getBoolean("codemode.test.postgres") ? TestPostgres.newDatabase() : "";

    private final AtomicReference<Duration> skipped = new AtomicReference<>(Duration.ZERO);
    private Codemode codemode;
    private String session = "test";

    /** The settings are the {@code codemode} part of the configuration. */
    TestGateway(String settings, ToolSource... others) {
        this.others = List.of(others);
        try {
            home = Files.createTempDirectory(Path.of("target"), "home");
            configure("{}", settings);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        codemode = open();
    }

    Codemode codemode() {
        return codemode;
    }

    void configure(String servers, String settings) throws IOException {
        Files.writeString(
                home.resolve("config.json"),
                "{\"mcpServers\": %s, \"codemode\": %s}"
                        .formatted(
                                servers,
                                database.isEmpty()
                                        ? settings
                                        : Json.parse(settings).asObject().put("database", database)));
    }

    /** Another process's view of the same state. */
    Database openDatabase() {
        return database.isEmpty()
                ? Database.sqlite(home.resolve("codemode.db"))
                : Database.postgres(new PostgresUrl(database));
    }

    /** Puts the gateway's clock forward. */
    void skip(Duration time) {
        skipped.accumulateAndGet(time, Duration::plus);
    }

    void restart() {
        codemode.close();
        codemode = open();
    }

    Reply run(RunRequest request) {
        return codemode.run(request.withSession(session));
    }

    Reply run(String code) {
        return run(RunRequest.of(code));
    }

    Reply resume(Reply earlier) {
        return run(RunRequest.resuming(earlier.run()));
    }

    Reply resume(Reply earlier, String code) {
        return run(RunRequest.resuming(earlier.run()).withCode(code));
    }

    String result(String code) {
        return result(run(code));
    }

    AgentTools.Response callTool(String tool, String argumentsJson) throws InterruptedException {
        return codemode.agentTools().call(tool, Json.parse(argumentsJson), new AgentTools.Caller(session));
    }

    static String result(Reply reply) {
        assertThat(reply.ok()).as(reply.toString()).isTrue();
        return Json.write(reply.result());
    }

    static String at(Reply reply, String pointer) {
        var node = reply.json().at(pointer);
        return node.isString() ? node.stringValue() : node.toString();
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        session = UUID.randomUUID().toString();
        up.reset();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        close();
    }

    @Override
    public void close() {
        codemode.close();
    }

    private Codemode open() {
        Codemode.Builder builder = Codemode.builder()
                .environment(Map.of("PATH", System.getenv("PATH")))
                .home(home)
                .clock(() -> Instant.now().plus(skipped.get()))
                .source(up);
        others.forEach(builder::source);
        return builder.sandboxes(limits -> SANDBOXES
                        .computeIfAbsent(limits, _ -> new Sandbox(limits, Path.of("target", "workers"), false))
                        .forOwnScripts())
                .build();
    }
}
