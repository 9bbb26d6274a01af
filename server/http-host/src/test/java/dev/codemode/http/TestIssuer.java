package dev.codemode.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** An identity provider on loopback, with its keys at {@code /keys} and its OpenID metadata in the usual place. */
final class TestIssuer implements AutoCloseable {
    static final String OPENID = "/tenant/.well-known/openid-configuration";

    final Map<String, String> documents = new ConcurrentHashMap<>();
    final List<String> requested = new CopyOnWriteArrayList<>();

    private final HttpServer server;

    TestIssuer(JWK... keys) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            requested.add(path);
            exchange.sendResponseHeaders(documents.containsKey(path) ? 200 : 404, 0);
            exchange.getResponseBody().write(documents.getOrDefault(path, "").getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        documents.put(OPENID, "{\"jwks_uri\": \"" + origin() + "/keys\"}");
        documents.put("/keys", new JWKSet(List.of(keys)).toString());
    }

    String origin() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    String name() {
        return origin() + "/tenant";
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
