package dev.codemode.http;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.AuthSettings;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import java.io.IOException;
import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** Serves the health check, the metrics, and the OAuth metadata that a client reads before it logs in. */
record StatusRoutes(Codemode codemode, Authenticator authenticator, Metrics metrics) implements Route {
    private static final System.Logger LOG = System.getLogger(StatusRoutes.class.getName());

    @Override
    public boolean serve(Exchange exchange) throws IOException {
        if (!exchange.method().matches("GET|HEAD")) {
            return false;
        }
        switch (exchange.path()) {
            case "/healthz" -> health(exchange);
            case "/metrics" -> {
                var _ = authenticator.admit(exchange);
                exchange.send(200, "text/plain; version=0.0.4; charset=utf-8", metrics.scrape(codemode));
            }
            case Authenticator.METADATA_PATH -> describe(exchange, "");
            case Authenticator.METADATA_PATH + "/mcp" -> describe(exchange, "/mcp");
            default -> {
                return false;
            }
        }
        return true;
    }

    private void health(Exchange exchange) throws IOException {
        try {
            var _ = Hosting.of(codemode).cluster();
        } catch (RuntimeException e) {
            LOG.log(WARNING, "unhealthy: {0}", e.getMessage());
            throw new HttpProblem(503, "The database cannot be reached");
        }
        exchange.send(200, Json.object().put("status", "ok"));
    }

    private void describe(Exchange exchange, String path) throws IOException {
        AuthSettings auth = Hosting.of(codemode).httpSettings().auth();
        AuthSettings.Jwt jwt = auth.jwt().orElseThrow(() -> new HttpProblem(404, "This server has no issuer"));
        ObjectNode metadata = Json.object()
                .put("resource", authenticator.base(exchange) + path)
                .put("resource_name", "codemode")
                .putPOJO("authorization_servers", List.of(jwt.issuer()))
                .putPOJO("bearer_methods_supported", List.of("header"));
        exchange.send(200, auth.scopes().isEmpty() ? metadata : metadata.putPOJO("scopes_supported", auth.scopes()));
    }
}
