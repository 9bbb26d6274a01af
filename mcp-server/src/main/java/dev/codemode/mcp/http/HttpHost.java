package dev.codemode.mcp.http;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executors;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** The web server. */
public final class HttpHost implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(HttpHost.class.getName());
    private static final int MAX_BYTES = 32_000_000;
    private static final String LOOPBACK = "(localhost|127\\.0\\.0\\.1|\\[?::1]?)";

    private final Server server;
    private final ServerConnector connector;
    private final List<Route> routes;

    /** Port 0 is any that is free. */
    public HttpHost(String host, int port, List<Route> routes) throws IOException {
        if (!host.matches(LOOPBACK)) {
            throw new IllegalArgumentException("codemode listens on loopback only, not on " + host);
        }
        this.routes = List.copyOf(routes);
        QueuedThreadPool threads = new QueuedThreadPool(16, 2);
        threads.setVirtualThreadsExecutor(Executors.newVirtualThreadPerTaskExecutor());
        this.server = new Server(threads);
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        this.connector = new ServerConnector(server, new HttpConnectionFactory(http));
        connector.setHost(host);
        connector.setPort(port);
        server.addConnector(connector);
        server.setHandler(new Dispatcher());
        try {
            server.start();
        } catch (Exception e) {
            close();
            throw new IllegalArgumentException(
                    "cannot listen on %s:%d: %s"
                            .formatted(
                                    host,
                                    port,
                                    Objects.requireNonNullElse(e.getCause(), e).getMessage()),
                    e);
        }
    }

    public URI url() {
        String host = connector.getHost();
        return URI.create(
                "http://" + (host.matches("[^\\[]*:.*") ? "[" + host + "]" : host) + ":" + connector.getLocalPort());
    }

    public void join() throws InterruptedException {
        server.join();
    }

    @Override
    public void close() {
        try {
            server.stop();
        } catch (Exception e) {
            LOG.log(WARNING, "the web server did not stop cleanly", e);
        }
    }

    private void serve(Exchange exchange) throws IOException, InterruptedException {
        try {
            if (!exchange.header("Host").orElse("").matches(LOOPBACK + "(:\\d+)?")
                    || !exchange.header("Origin")
                            .orElse("http://localhost")
                            .matches("http://" + LOOPBACK + "(:\\d+)?")) {
                throw new HttpProblem(403, "The Host or the Origin is foreign");
            }
            for (Route route : routes) {
                if (route.serve(exchange)) {
                    return;
                }
            }
            throw new HttpProblem(404, "There is nothing here");
        } catch (HttpProblem e) {
            e.headers().forEach(exchange::setHeader);
            exchange.send(e.status(), Json.object().put("error", e.getMessage()));
        }
    }

    private final class Dispatcher extends Handler.Abstract {
        @Override
        public boolean handle(Request request, Response response, Callback callback)
                throws IOException, InterruptedException {
            // A run has a timeout of its own, and may be silent for all of it.
            request.addIdleTimeoutListener(_ -> false);
            serve(new Exchange(request, response, MAX_BYTES));
            callback.succeeded();
            return true;
        }
    }
}
