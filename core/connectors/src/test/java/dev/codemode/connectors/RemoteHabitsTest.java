package dev.codemode.connectors;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.connectors.MockServer.Answer;
import dev.codemode.connectors.MockServer.Seen;
import dev.codemode.protocol.Rpc;
import dev.codemode.protocol.RpcException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What servers on the web do that the specification does not speak of, or that is easy to overlook in it. */
class RemoteHabitsTest {
    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    @ParameterizedTest
    @CsvSource({
        "gzip, gzip, false",
        "gzip, gzip, true",
        "deflate, zlib, false",
        "deflate, bare, false",
        "gzip, none, false"
    })
    void anAnswerThatIsCompressedUnaskedIsRead(String coding, String format, boolean asEvent) throws Exception {
        MockServer server = fixture.mock(request -> {
            Answer plain = MockServer.mcp(request);
            return plain.status() != 200
                    ? plain
                    : Answer.octets(
                                    asEvent ? "text/event-stream" : "application/json",
                                    compress(format, asEvent ? "\uFEFFdata: " + plain.body() + "\n\n" : plain.body()))
                            .with("Content-Encoding", coding);
        });

        assertThat(fixture.call(at(server), "write", "{}").text()).isEqualTo("done");
    }

    @Test
    void theLimitHoldsForWhatAnAnswerUnpacksTo() throws Exception {
        String bomb = compress("gzip", "{\"result\": \"" + "x".repeat(2 * SourceFixture.MAX_BYTES));
        MockServer server = onCalls(_ -> Answer.octets("application/json", bomb).with("Content-Encoding", "gzip"));

        assertThat(fixture.failure(at(server), "read", "{}").kind()).isEqualTo(Kind.TOO_LARGE);
    }

    @Test
    void aCompressionThatCannotBeReadIsNamed() throws Exception {
        MockServer server = onCalls(_ -> Answer.octets("application/json", "?").with("Content-Encoding", "br"));

        assertThat(fixture.failure(at(server), "write", "{}")).hasMessageContaining("compressed with br");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tools/call", "tools/list", "server/discover"})
    void aPauseThatIsAskedForIsKept(String method) throws Exception {
        AtomicReference<Instant> notBefore = new AtomicReference<>();
        MockServer server = fixture.mock(request -> {
            if (!request.body().contains(method)) {
                return MockServer.mcp(request);
            }
            notBefore.compareAndSet(null, Instant.now().plusMillis(990));
            return Instant.now().isBefore(notBefore.get())
                    ? Answer.status(429).with("Retry-After", "1")
                    : MockServer.mcp(request);
        });

        assertThat(fixture.call(at(server), "read", "{}").text()).isEqualTo("done");
        assertThat(server.count(method)).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"read, 120, ''", "write, 1, ''", "read, 5, ', \"timeoutMs\": 3000'"})
    void aPauseThatCannotBeKeptIsPassedOn(String tool, int seconds, String more) throws Exception {
        MockServer server = onCalls(_ -> Answer.status(429).with("Retry-After", "" + seconds));

        SourceException failure = fixture.failure(fixture.upstream("{'url': '%s'%s}", server.url(), more), tool, "{}");

        assertThat(failure).hasMessageContaining("try again in " + seconds + " s");
        assertThat(failure.dataJson()).contains("\"retryAfterMs\":" + seconds * 1000);
        assertThat(server.count("tools/call")).isOne();
    }

    @Test
    void aPauseMayBeGivenAsADate() throws Exception {
        MockServer server = onCalls(_ -> Answer.status(503)
                .with(
                        "Retry-After",
                        DateTimeFormatter.RFC_1123_DATE_TIME.format(
                                Instant.now().plusSeconds(3630).atZone(ZoneOffset.UTC))));

        assertThat(fixture.failure(at(server), "read", "{}")
                        .retryAfter()
                        .orElseThrow()
                        .toMinutes())
                .isEqualTo(60);
    }

    @ParameterizedTest
    @CsvSource({"goes on, 'first, second'", "starts again, first", "is refused, first"})
    void anEmptyCursorIsFollowed(String habit, String expected) throws Exception {
        MockServer server = fixture.mock(request -> {
            if (!request.body().contains("tools/list")) {
                return MockServer.mcp(request);
            }
            JsonNode id = request.json().path("id");
            boolean isSecond = request.json().at("/params/cursor").isString() && !habit.equals("starts again");
            return Answer.of(
                    200,
                    isSecond && habit.equals("is refused")
                            ? Rpc.error(id, new RpcException(RpcException.INVALID_PARAMS, "bad cursor"))
                            : Rpc.result(
                                    id,
                                    SourceFixture.json(
                                            isSecond
                                                    ? "{'tools': [{'name': 'second'}]}"
                                                    : "{'tools': [{'name': 'first'}, {}], 'nextCursor': ''}")));
        });
        Upstream up = at(server);

        assertThat(String.join(", ", SourceFixture.names(up))).isEqualTo(expected);
        assertThat(up.source().warnings()).containsExactly("skipped the tool \"\": a tool needs a name");
    }

    @Test
    void aHelperGivesHeadersAndIsRunAgainWhenTheyAreRefused() throws Exception {
        AtomicReference<String> valid = new AtomicReference<>("first-token");
        MockServer server =
                fixture.mock(request -> request.header("Authorization").equals("Bearer " + valid.get())
                        ? MockServer.mcp(request)
                        : Answer.status(401));
        Path token = Files.writeString(fixture.folder.resolve("token"), "first-token");
        Upstream up = fixture.upstream(
                Json.object()
                        .put("url", server.url())
                        .put("cwd", ".")
                        .put(
                                "headersHelper",
                                "echo run >> runs; printf '{\"Authorization\": \"Bearer %s\", \"X-Who\": \"%s\"}' $(cat token) $CLAUDE_CODE_MCP_SERVER_NAME$OTHER_SECRET"));
        fixture.call(up, "write", "{}");
        valid.set("second-token");
        Files.writeString(token, "second-token");

        assertThat(fixture.call(up, "write", "{}").text()).isEqualTo("done");
        assertThat(Files.readAllLines(fixture.folder.resolve("runs"))).hasSize(2);
        assertThat(server.seen.getLast().header("X-Who")).isEqualTo("upx");
        assertThat(fixture.secrets).containsValue("second-token");
    }

    @ParameterizedTest
    @CsvSource({"echo locked >&2; exit 1, exited with code 1: locked", "echo a-bare-token, must print a JSON object"})
    void aHelperThatFailsSaysWhyAndNothingIsSent(String line, String why) throws Exception {
        MockServer server = fixture.mock(MockServer::mcp);

        assertThatThrownBy(() -> SourceFixture.names(
                        fixture.upstream("{'url': '%s', 'headersHelper': '%s'}", server.url(), line)))
                .hasMessageContainingAll("its headersHelper failed", why)
                .hasMessageNotContaining("a-bare-token");
        assertThat(server.seen).isEmpty();
    }

    private MockServer onCalls(Function<Seen, Answer> answer) throws IOException {
        return fixture.mock(
                request -> request.body().contains("tools/call") ? answer.apply(request) : MockServer.mcp(request));
    }

    private Upstream at(MockServer server) {
        return fixture.upstream("{'url': '%s/mcp'}", server.url());
    }

    private static String compress(String format, String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream output = switch (format) {
            case "gzip" -> new GZIPOutputStream(bytes);
            case "none" -> bytes;
            default ->
                new DeflaterOutputStream(bytes, new Deflater(Deflater.DEFAULT_COMPRESSION, format.equals("bare")));
        }) {
            output.write(text.getBytes(UTF_8));
        }
        return bytes.toString(ISO_8859_1);
    }
}
