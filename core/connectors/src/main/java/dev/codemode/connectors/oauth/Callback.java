package dev.codemode.connectors.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.codemode.connectors.http.Urls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Listens on loopback for the browser to come back. */
final class Callback implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private final HttpServer server;
    private final URI url;
    private final String state;
    private final CompletableFuture<URI> redirect = new CompletableFuture<>();

    private Callback(URI wanted, String state) throws IOException {
        this.server = HttpServer.create(
                new InetSocketAddress(wanted.getHost(), wanted.getPort() < 0 ? 80 : wanted.getPort()), 0);
        this.url = wanted.getPort() == 0
                ? URI.create("http://127.0.0.1:" + server.getAddress().getPort() + wanted.getPath())
                : wanted;
        this.state = state;
        server.createContext("/", this::answer);
        server.start();
    }

    /** At the configured address; else at the earlier one, for which the client is registered; else at any port. */
    static Callback open(String configured, Optional<String> earlier, String state) {
        String address = configured.isEmpty()
                ? earlier.filter(url -> !url.isEmpty()).orElse("http://127.0.0.1:0/callback")
                : configured;
        URI url = Urls.parse(address)
                .filter(_ -> canListenAt(address))
                .orElseThrow(
                        () -> AuthorizationServer.failure(
                                "oauth.redirectUrl must be an http address on this machine, such as http://127.0.0.1:8976/callback"));
        try {
            return new Callback(url, state);
        } catch (IOException e) {
            if (configured.isEmpty() && earlier.isPresent()) {
                return open("", Optional.empty(), state);
            }
            throw AuthorizationServer.failure("cannot listen at " + url + ": " + e.getMessage());
        }
    }

    /** Not at the address of a login that was made in the console, behind a proxy or on another machine. */
    static boolean canListenAt(String address) {
        return Urls.parse(address)
                .filter(url -> Urls.isLoopback(Urls.host(url)) && !Urls.isSecure(url))
                .isPresent();
    }

    URI url() {
        return url;
    }

    URI await() throws InterruptedException {
        try {
            return redirect.get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException _) {
            throw AuthorizationServer.failure("nobody logged in within " + PATIENCE.toMinutes() + " minutes");
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }

    /** Any page can send a browser here, so a request without the state ends nothing. */
    private void answer(HttpExchange exchange) throws IOException {
        String query = Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
        boolean expected = List.of(query.split("&", -1)).contains("state=" + state);
        byte[] page = (expected
                        ? "codemode has the answer. You can close this page.\n"
                        : "This is not the login that codemode is waiting for.\n")
                .getBytes(UTF_8);
        try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
            exchange.sendResponseHeaders(expected ? 200 : 400, page.length);
            exchange.getResponseBody().write(page);
        } finally {
            if (expected) {
                redirect.complete(URI.create(Urls.shown(url) + "?" + query));
            }
        }
    }
}
