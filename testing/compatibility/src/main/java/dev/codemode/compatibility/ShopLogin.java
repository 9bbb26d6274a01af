package dev.codemode.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/**
 * The shop's authorization server. Access tokens are good only at the shop that issued them, and are due at once; the
 * client's id and its refresh token are good at any. A recorded login thus behaves the same however old it is.
 */
final class ShopLogin {
    private static final String CLIENT = "registered-client";
    private static final String REFRESH_TOKEN = "refresh-token-of-the-mock";
    private static final String CODE = "granted";

    private final String accessToken = "access-token-" + UUID.randomUUID();
    private final List<String> grants = new CopyOnWriteArrayList<>();

    /** The {@code grant_type} of each token that was issued. */
    List<String> grants() {
        return List.copyOf(grants);
    }

    boolean admits(HttpExchange exchange) {
        return ("Bearer " + accessToken).equals(exchange.getRequestHeaders().getFirst("Authorization"));
    }

    /** With no metadata published, a client takes these paths. Any other says which credentials it was sent. */
    void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            switch (exchange.getRequestURI().getPath()) {
                case "/register" -> Shop.send(exchange, 201, Json.object().put("client_id", CLIENT));
                case "/authorize" ->
                    redirect(exchange, form(exchange.getRequestURI().getRawQuery()));
                case "/token" -> issue(exchange, form(body));
                default ->
                    Shop.send(
                            exchange,
                            404,
                            Json.object()
                                    .put(
                                            "error",
                                            "Nothing here for "
                                                    + exchange.getRequestHeaders()
                                                            .getFirst("Authorization")));
            }
        }
    }

    private static void redirect(HttpExchange exchange, Map<String, String> query) throws IOException {
        exchange.getResponseHeaders()
                .set("Location", "%s?code=%s&state=%s".formatted(query.get("redirect_uri"), CODE, query.get("state")));
        exchange.sendResponseHeaders(302, -1);
    }

    private void issue(HttpExchange exchange, Map<String, String> form) throws IOException {
        if (!CLIENT.equals(form.get("client_id"))
                || !(CODE.equals(form.get("code")) || REFRESH_TOKEN.equals(form.get("refresh_token")))) {
            Shop.send(exchange, 400, Json.object().put("error", "invalid_grant"));
            return;
        }
        grants.add(form.getOrDefault("grant_type", ""));
        Shop.send(
                exchange,
                200,
                Json.object()
                        .put("token_type", "Bearer")
                        .put("access_token", accessToken)
                        .put("refresh_token", REFRESH_TOKEN)
                        .put("expires_in", 1));
    }

    private static Map<String, String> form(String encoded) {
        return Stream.of(encoded.split("&", -1))
                .map(pair -> pair.split("=", 2))
                .collect(toMap(pair -> pair[0], pair -> URLDecoder.decode(pair[1], UTF_8)));
    }
}
