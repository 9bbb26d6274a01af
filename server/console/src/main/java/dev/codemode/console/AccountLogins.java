package dev.codemode.console;

import dev.codemode.catalog.SourceException;
import dev.codemode.http.Exchange;
import dev.codemode.http.HttpProblem;
import dev.codemode.runtime.Codemode;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Connects a user's account at a server, by way of its authorization server.
 *
 * @param base the console's address, as the browser knows it
 */
record AccountLogins(Codemode codemode, String base) {
    static final String CALLBACK = "/secrets/callback";

    /** A form may lead only to the console itself, so the browser is sent on by the page that answers it. */
    View begin(Exchange exchange, String server) throws InterruptedException {
        List<String> warnings = new ArrayList<>();
        try {
            URI page = codemode.servers().beginLogin(server, URI.create(base + CALLBACK), warnings::add);
            if (warnings.isEmpty()) {
                exchange.setHeader("Refresh", "0; url=" + page.toASCIIString());
            }
            return new View("connect", "secrets", Map.of("server", server, "address", page, "warnings", warnings));
        } catch (SourceException e) {
            throw new HttpProblem(502, server + " cannot be connected: " + e.getMessage());
        }
    }

    void finish(Exchange exchange) throws InterruptedException {
        try {
            var _ = codemode.servers()
                    .finishLogin(Input.of(exchange.query()).required("state"), URI.create(base + exchange.target()));
        } catch (SourceException e) {
            throw new HttpProblem(502, "The account was not connected: " + e.getMessage());
        }
    }
}
