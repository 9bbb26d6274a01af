package dev.codemode.runtime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.codemode.catalog.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a script can do with an OpenAPI server, through the sandbox, the validator and the journal. */
class WebApiTest {
    private static final String KEY = "open-sesame";
    private static final String OCTETS = "PK\0\u00ff\u00fe";
    private static final String DOCUMENT = """
            openapi: 3.0.3
            components: {securitySchemes: {key: {type: apiKey, in: query, name: key}}}
            paths:
              /rows: {get: {operationId: rows, parameters: [{name: page, in: query, schema: {type: integer}}]}}
              /file:
                get: {operationId: download}
                put: {operationId: put, requestBody: {content: {application/octet-stream: {}}}}
                post:
                  operationId: post
                  requestBody:
                    content: {multipart/form-data: {schema: {properties: {file: {type: string, format: binary}}}}}
            """;

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    private static final List<String> UPLOADS = new CopyOnWriteArrayList<>();
    private static HttpServer server;

    @BeforeAll
    static void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", WebApiTest::answer);
        server.start();
        Files.writeString(GATEWAY.home.resolve("api.yaml"), DOCUMENT);
        GATEWAY.configure("""
                {"api": {"openapi": "api.yaml", "baseUrl": "http://127.0.0.1:%d", "credentials": {"key": "%s"}}}""".formatted(server.getAddress().getPort(), KEY), "{}");
        GATEWAY.restart();
    }

    @BeforeEach
    void forgetUploads() {
        UPLOADS.clear();
    }

    @AfterAll
    static void stop() {
        server.stop(0);
    }

    @Test
    void aScriptPagesByLinkAndSeesThatNothingHasChanged() {
        assertThat(GATEWAY.result("""
                const rows = []
                let page
                for (let input = {}; input; input = page.next) {
                  page = await api.rows.raw(input)
                  rows.push(...JSON.parse(page.content[0].text))
                }
                return [rows, (await api.rows.raw({ _http: { headers: { "If-None-Match": page.headers.etag } } })).status]
                """)).isEqualTo("[[1,2],304]");
    }

    @Test
    void aFileIsMovedIntactAsABlobOrAsBytes() {
        GATEWAY.result("""
                const blob = await api.download()
                const bytes = Uint8Array.fromBase64(blob.data)
                for (const file of [blob, bytes, bytes.buffer, { data: bytes, filename: "a" }]) {
                  await api.put({ body: file })
                  await api.post({ body: { file } })
                }
                """);
        assertThat(UPLOADS)
                .hasSize(8)
                .allMatch(body -> body.equals(OCTETS) || body.contains("\r\n\r\n" + OCTETS + "\r\n--"));
    }

    @Test
    void aWriteThatRestsOnAHeaderIsNotMadeAgainByAResume() {
        String script = """
                const { etag } = (await api.rows.raw()).headers
                await api.put({ body: "text", _http: { headers: { "If-Match": etag } } })
                """;
        Reply failed = GATEWAY.run(script + "throw 1");
        assertThat(TestGateway.result(GATEWAY.resume(failed, script + "return 1")))
                .isEqualTo("1");
        assertThat(UPLOADS).hasSize(1);
    }

    @Test
    void aCredentialThatTheApiEchoesIsNeitherShownNorStored() throws Exception {
        Reply reply = GATEWAY.run("api.rows.raw()");
        assertThat(Json.write(reply.json())).contains("key=[redacted]").doesNotContain(KEY);
        try (var database = GATEWAY.openDatabase()) {
            long stored =
                    database.read(sql -> sql.number("select count(*) from calls where result like ?", "%" + KEY + "%"));
            assertThat(stored).isZero();
        }
    }

    private static void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            boolean isFirst = !exchange.getRequestURI().getQuery().contains("page=2");
            boolean isFile = exchange.getRequestURI().getPath().equals("/file");
            if (!exchange.getRequestMethod().equals("GET")) {
                UPLOADS.add(new String(exchange.getRequestBody().readAllBytes(), ISO_8859_1));
            } else if (isFirst && !isFile) {
                exchange.getResponseHeaders().set("Link", "</rows?page=2&key=" + KEY + ">; rel=\"next\"");
            }
            exchange.getResponseHeaders().set("ETag", "\"" + UPLOADS.size() + "\"");
            exchange.getResponseHeaders().set("Content-Type", isFile ? "application/zip" : "application/json");
            if (exchange.getRequestHeaders().containsKey("If-None-Match")) {
                exchange.sendResponseHeaders(304, -1);
            } else {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write((isFile ? OCTETS : isFirst ? "[1]" : "[2]").getBytes(ISO_8859_1));
            }
        }
    }
}
