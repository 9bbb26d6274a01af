package dev.codemode.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.oauth.Vault;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import tools.jackson.databind.JsonNode;

/** Sources made from configurations, and the servers behind them. All of it ends with the test. */
final class SourceFixture implements AfterEachCallback, AutoCloseable {
    static final Path CHECKOUT = Path.of(System.getProperty("codemode.root"));
    static final int MAX_BYTES = 6_000_000;

    final Path folder;
    final Map<String, String> environment = new HashMap<>(Map.of("PATH", System.getenv("PATH"), "OTHER_SECRET", "x"));
    final Map<String, String> secrets = new ConcurrentHashMap<>();
    Client client = Client.NONE;
    private final Deque<Runnable> cleanUps = new ConcurrentLinkedDeque<>();

    SourceFixture() {
        try {
            folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "sources");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<Upstream> read(String fileName, String text) throws IOException {
        Section config = ConfigFile.read(Files.writeString(folder.resolve(fileName), text));
        List<Upstream> upstreams = read(config);
        config.finish(fileName);
        return upstreams;
    }

    /** The entry is JSON with single quotes, and {@code %s} for the values. */
    Upstream upstream(String entry, Object... values) {
        return upstream(json(entry, values));
    }

    Upstream upstream(JsonNode entry) {
        Section config =
                Section.root(Json.object().set("mcpServers", Json.object().set("up", entry)));
        Upstream upstream = read(config).getFirst();
        config.finish("the entry");
        return upstream;
    }

    MockServer mock(MockServer.Handler handler) throws IOException {
        MockServer server = new MockServer(handler);
        cleanUps.add(server::close);
        return server;
    }

    MockProxy proxy(String password) throws IOException {
        MockProxy proxy = new MockProxy(password);
        cleanUps.add(proxy::close);
        return proxy;
    }

    MockServer mock(SSLContext tls, MockServer.Handler handler) throws IOException {
        HttpsServer secure = HttpsServer.create();
        secure.setHttpsConfigurator(new HttpsConfigurator(tls));
        MockServer server = new MockServer(secure, handler);
        cleanUps.add(server::close);
        return server;
    }

    /** Starts a Node.js server, and returns the address that it prints. */
    String serve(String... arguments) throws IOException {
        Process process = new ProcessBuilder(
                        Stream.concat(Stream.of("node"), Stream.of(arguments)).toList())
                .directory(CHECKOUT.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        cleanUps.add(process::destroyForcibly);
        return process.inputReader(UTF_8)
                .lines()
                .filter(line -> line.startsWith("http://"))
                .findFirst()
                .orElseThrow();
    }

    static JsonNode json(String text, Object... values) {
        return Json.parse(text.replace('\'', '"').formatted(values));
    }

    static List<String> names(Upstream upstream) {
        return upstream.source().listing().join().tools().stream()
                .map(Tool::name)
                .toList();
    }

    static Tool tool(Upstream upstream, String name) {
        return upstream.source().listing().join().tools().stream()
                .filter(tool -> tool.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    ToolResult call(Upstream upstream, String name, String arguments) throws InterruptedException {
        return upstream.source()
                .call(new ToolCall(tool(upstream, name), json(arguments.replace("%", "%%")), client, () -> {}));
    }

    SourceException failure(Upstream upstream, String name, String arguments) {
        return SourceException.from(catchThrowable(() -> call(upstream, name, arguments)));
    }

    @Override
    public void afterEach(ExtensionContext context) {
        close();
    }

    @Override
    public void close() {
        cleanUps.reversed().forEach(Runnable::run);
    }

    private List<Upstream> read(Section config) {
        List<Upstream> upstreams = Upstreams.read(
                config,
                new Surroundings(
                        folder,
                        environment,
                        MAX_BYTES,
                        new Vault.Folder(folder.resolve("tokens")),
                        client,
                        secrets::put));
        upstreams.forEach(upstream -> cleanUps.add(upstream.source()::close));
        return upstreams;
    }
}
