package dev.codemode.connectors.oauth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Network;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccountTest {
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private volatile Instant now = Instant.parse("2026-01-01T00:00:00Z");

    AccountTest() throws IOException {}

    @AfterEach
    void stopServer() {
        server.stop(0);
    }

    @Test
    void aTokenIsRenewedHalfAMinuteBeforeItExpires(@TempDir Path tokens) throws InterruptedException {
        String issuer = "http://127.0.0.1:" + server.getAddress().getPort();
        AtomicInteger issued = new AtomicInteger();
        answer(
                "/.well-known/oauth-authorization-server",
                () -> Map.of("issuer", issuer, "token_endpoint", issuer + "/token"));
        answer(
                "/token",
                () -> Map.of(
                        "access_token",
                        "token-" + issued.incrementAndGet(),
                        "token_type",
                        "bearer",
                        "expires_in",
                        3600));
        server.start();
        OAuthSettings settings = new OAuthSettings(true, "id", "secret", "", "", "codemode", issuer, "", List.of());
        Account account = new Account(
                "up",
                URI.create(issuer + "/mcp"),
                settings,
                new Vault.Folder(tokens),
                (_, _) -> {},
                Network.of(Map.of()),
                () -> now);
        account.logIn(_ -> {});
        Instant start = now;

        now = start.plusSeconds(3569);
        assertThat(account.token()).hasValue("token-1");
        now = start.plusSeconds(3570);
        assertThat(account.token()).hasValue("token-2");
    }

    private void answer(String path, Supplier<Map<String, ?>> json) {
        server.createContext(path, exchange -> {
            try (exchange) {
                byte[] body = Json.write(json.get()).getBytes(UTF_8);
                exchange.getResponseHeaders().set("Content-Type", "application/json");
                exchange.sendResponseHeaders(200, body.length);
                exchange.getResponseBody().write(body);
            }
        });
    }
}
