package dev.codemode.http;

import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.HttpSettings;
import java.io.IOException;
import java.net.URI;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.jetty.io.EofException;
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
    private static final int ACCEPT_QUEUE = 1024;

    private final Codemode codemode;
    private final Addresses addresses;
    private final Set<Exchange> open = ConcurrentHashMap.newKeySet();
    private final Metrics metrics;
    private final Server server;
    private final ServerConnector connector;
    private final List<Route> routes;
    private volatile boolean retired;

    /** @deprecated Use the constructor that takes a clock, and gives the routes an {@link Authenticator}. */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public HttpHost(Codemode codemode, Metrics metrics, String host, int port, Function<Doorman, List<Route>> routes) {
        this(codemode, metrics, host, port, InstantSource.system(), routes.compose(Doorman::new));
    }

    /**
     * Starts to listen.
     *
     * @param port 0 for any that is free
     * @param clock decides when tokens expire, and how fast requests come
     */
    public HttpHost(
            Codemode codemode,
            Metrics metrics,
            String host,
            int port,
            InstantSource clock,
            Function<Authenticator, List<Route>> routes) {
        this(
                codemode,
                metrics,
                new Addresses(host),
                port,
                clock,
                authenticator -> Stream.concat(
                                Stream.of(new StatusRoutes(codemode, authenticator, metrics)),
                                routes.apply(authenticator).stream())
                        .toList());
    }

    private HttpHost(
            Codemode codemode,
            Metrics metrics,
            Addresses addresses,
            int port,
            InstantSource clock,
            Function<Authenticator, List<Route>> routes) {
        String host = addresses.listensOn();
        this.addresses = addresses;
        if (!addresses.isLoopback()
                && !Hosting.of(codemode).httpSettings().auth().isOn()) {
            throw new IllegalArgumentException("refusing to listen on " + host
                    + " without authentication: set codemode.auth, or stay on loopback");
        }
        this.codemode = codemode;
        this.metrics = metrics;
        this.routes = routes.apply(new Authenticator(codemode, addresses, clock));
        QueuedThreadPool threads = new QueuedThreadPool(16, 2);
        threads.setVirtualThreadsExecutor(Executors.newVirtualThreadPerTaskExecutor());
        this.server = new Server(threads);
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        this.connector = new ServerConnector(server, new HttpConnectionFactory(http));
        connector.setHost(host);
        connector.setPort(port);
        connector.setAcceptQueueSize(ACCEPT_QUEUE);
        server.addConnector(connector);
        server.setHandler(new Dispatcher());
        try {
            server.start();
            Hosting.of(codemode).listeningAt(url());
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

    /** Starts to listen on 127.0.0.1, and serves this route and nothing else, not even the metrics. */
    public static HttpHost onLoopback(Codemode codemode, int port, Route route) {
        return new HttpHost(
                codemode, new Metrics(), new Addresses("127.0.0.1"), port, InstantSource.system(), _ -> List.of(route));
    }

    public URI url() {
        String host = connector.getHost();
        return URI.create(
                "http://" + (host.matches("[^\\[]*:.*") ? "[" + host + "]" : host) + ":" + connector.getLocalPort());
    }

    public void join() throws InterruptedException {
        server.join();
    }

    /** From now on every request gets 503, which sends a load balancer to other nodes. Those that are open go on. */
    public void retire() {
        retired = true;
    }

    public boolean isBusy() {
        return open.stream().anyMatch(exchange -> !exchange.isStanding());
    }

    @Override
    public void close() {
        try {
            server.stop();
        } catch (Exception e) {
            LOG.log(WARNING, "the web server did not stop cleanly", e);
        }
    }

    private void serve(Exchange exchange, HttpSettings settings) throws IOException, InterruptedException {
        exchange.setHeader("X-Content-Type-Options", "nosniff");
        exchange.setHeader("Cache-Control", "no-store");
        try {
            if (retired) {
                throw new HttpProblem(503, "The server is stopping")
                        .withHeader("Retry-After", "1")
                        .withHeader("Connection", "close");
            }
            addresses.check(exchange, settings);
            route(exchange);
        } catch (HttpProblem e) {
            e.headers().forEach(exchange::setHeader);
            exchange.send(e.status(), Json.object().put("error", codemode.redact(e.getMessage())));
        }
    }

    private void route(Exchange exchange) throws IOException, InterruptedException {
        try {
            for (Route route : routes) {
                if (route.serve(exchange)) {
                    return;
                }
            }
        } catch (HttpProblem e) {
            throw e;
        } catch (IllegalArgumentException e) {
            throw HttpProblem.of(e);
        } catch (RuntimeException e) {
            LOG.log(ERROR, "a request failed", e);
            throw new HttpProblem(500, "The gateway failed; its log has the details");
        }
        throw HttpProblem.noSuchPath();
    }

    private final class Dispatcher extends Handler.Abstract {
        @Override
        public boolean handle(Request request, Response response, Callback callback) {
            // A run has a timeout of its own, and may be silent for all of it.
            request.addIdleTimeoutListener(_ -> false);
            HttpSettings settings = Hosting.of(codemode).httpSettings();
            Exchange exchange = new Exchange(request, response, settings.requestBytes());
            open.add(exchange);
            try {
                serve(exchange, settings);
                metrics.answered(response.getStatus());
                callback.succeeded();
            } catch (IOException | InterruptedException e) {
                callback.failed(new EofException(e));
            } finally {
                exchange.end();
                open.remove(exchange);
            }
            return true;
        }
    }
}
