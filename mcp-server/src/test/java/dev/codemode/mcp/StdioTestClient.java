package dev.codemode.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;

/** Talks to a {@link StdioServer} of its own, through two of the operating system's pipes. */
final class StdioTestClient extends TestClient {
    private final Pipe requests = Pipe.open();
    private final Pipe responses = Pipe.open();
    private final OutputStream toServer = Channels.newOutputStream(requests.sink());
    private final CompletableFuture<Void> served;

    StdioTestClient() throws IOException {
        served = CompletableFuture.allOf(
                CompletableFuture.runAsync(this::serve, Thread::startVirtualThread),
                CompletableFuture.runAsync(this::read, Thread::startVirtualThread));
    }

    void write(String text) {
        try {
            toServer.write(text.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    void send(JsonNode message) {
        write(Json.write(message) + "\n");
    }

    void endInput() throws IOException {
        toServer.close();
    }

    /** Ends the server's input, and returns when it has stopped and all that it wrote has been received. */
    @Override
    public void close() throws IOException {
        endInput();
        served.join();
    }

    private void serve() {
        try (Pipe.SourceChannel input = requests.source();
                Pipe.SinkChannel output = responses.sink()) {
            new StdioServer(TestGateway.ADA, Channels.newInputStream(input), Channels.newOutputStream(output)).serve();
        } catch (IOException | InterruptedException e) {
            throw new AssertionError("the server failed", e);
        }
    }

    private void read() {
        try (BufferedReader lines = new BufferedReader(Channels.newReader(responses.source(), UTF_8))) {
            lines.lines().map(Json::parse).forEach(this::receive);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
