package dev.codemode.connectors.http;

import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import org.apache.hc.client5.http.SystemDefaultDnsResolver;
import org.apache.hc.client5.http.auth.UsernamePasswordCredentials;
import org.apache.hc.client5.http.classic.methods.HttpUriRequestBase;
import org.apache.hc.client5.http.config.ConnectionConfig;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.ChainElement;
import org.apache.hc.client5.http.impl.auth.BasicScheme;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.apache.hc.client5.http.protocol.HttpClientContext;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpStatus;
import org.apache.hc.core5.http.io.SocketConfig;
import org.apache.hc.core5.http.io.entity.ByteArrayEntity;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;

/**
 * Sends one request where the JDK's client cannot. That refuses a host with an underscore, and has no SOCKS. It gives a
 * proxy a password only if the whole JVM is set up for it.
 */
final class ApacheSender {
    private static final String SENT = "codemode.sent";
    private static final int MAX_CONNECTIONS = 10_000;
    private static final int SOCKS_PORT = 1080;

    private final Optional<URI> proxy;
    private final CloseableHttpClient client;

    ApacheSender(Optional<URI> proxy, SSLContext tls) {
        this.proxy = proxy;
        this.client = HttpClients.custom()
                .setConnectionManager(connections(tls).build())
                .setProxy(proxy.filter(address -> !isSocks(address))
                        .map(ApacheSender::hostOf)
                        .orElse(null))
                .setDefaultRequestConfig(
                        RequestConfig.custom().setProtocolUpgradeEnabled(false).build())
                .disableAutomaticRetries()
                .disableRedirectHandling()
                .disableCookieManagement()
                .disableContentCompression()
                // This step is reached once the connection, and any tunnel, stands.
                .addExecInterceptorBefore(ChainElement.MAIN_TRANSPORT.name(), SENT, (request, scope, chain) -> {
                    scope.clientContext.setAttribute(SENT, true);
                    return chain.proceed(request, scope);
                })
                .build();
    }

    Response send(Request request) throws SSLHandshakeException, InterruptedException {
        HttpUriRequestBase message = messageOf(request);
        HttpClientContext context = newContext();
        try {
            ClassicHttpResponse answer = client.executeOpen(null, message, context);
            if (context.getAttribute(SENT) == null || wantsProxyPassword(answer)) {
                message.cancel();
                throw refusedByProxy(request.url(), answer);
            }
            return new Response(request.url(), answer.getCode(), headersOf(answer), bodyOf(answer, message));
        } catch (IOException e) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            if (context.getAttribute(SENT) != null) {
                throw Response.broken(request.url(), e);
            }
            if (e instanceof SSLHandshakeException handshake) {
                throw handshake;
            }
            throw Response.unreached(route(request.url()), e);
        }
    }

    /** Tinyproxy answers a wrong password with 401, which would pass for the server's wish for a login. */
    private boolean wantsProxyPassword(ClassicHttpResponse answer) {
        return answer.getCode() == HttpStatus.SC_PROXY_AUTHENTICATION_REQUIRED
                || (answer.getCode() == HttpStatus.SC_UNAUTHORIZED
                        && proxy.isPresent()
                        && headersOf(answer).firstValue("Server").orElse("").startsWith("tinyproxy"));
    }

    private SourceException refusedByProxy(URI url, ClassicHttpResponse answer) {
        int status = answer.getCode();
        String why = "cannot connect to %s: the proxy answered HTTP %d".formatted(route(url), status);
        return status >= 500
                ? SourceException.passing(Kind.UNAVAILABLE, why)
                : new SourceException(
                        Kind.UNAVAILABLE,
                        why
                                + (wantsProxyPassword(answer)
                                        ? ". Put a user and password that it accepts into its address"
                                        : ""));
    }

    private String route(URI url) {
        return Urls.origin(url)
                + proxy.map(address -> " through the proxy " + Urls.origin(address) + " (see NO_PROXY)")
                        .orElse("");
    }

    private HttpClientContext newContext() {
        HttpClientContext context = HttpClientContext.create();
        proxy.filter(address -> !isSocks(address))
                .ifPresent(address -> Urls.userInfo(address).ifPresent(pair -> {
                    String[] halves = pair.split(":", 2);
                    BasicScheme basic = new BasicScheme();
                    basic.initPreemptive(new UsernamePasswordCredentials(
                            halves[0], (halves.length == 2 ? halves[1] : "").toCharArray()));
                    context.resetAuthExchange(hostOf(address), basic);
                }));
        return context;
    }

    private PoolingHttpClientConnectionManagerBuilder connections(SSLContext tls) {
        // A stream of events may be silent for hours. Callers have deadlines of their own.
        SocketConfig.Builder sockets = SocketConfig.custom().setSoTimeout(Timeout.DISABLED);
        PoolingHttpClientConnectionManagerBuilder builder = PoolingHttpClientConnectionManagerBuilder.create();
        proxy.filter(ApacheSender::isSocks).ifPresent(socks -> {
            sockets.setSocksProxyAddress(
                    new InetSocketAddress(Urls.host(socks), Urls.namesPort(socks) ? Urls.port(socks) : SOCKS_PORT));
            builder.setDnsResolver(new SystemDefaultDnsResolver() {
                @Override
                public List<InetSocketAddress> resolve(String host, int port) {
                    return List.of(InetSocketAddress.createUnresolved(host, port));
                }
            });
        });
        return builder.setTlsSocketStrategy(new DefaultClientTlsStrategy(tls))
                .setDefaultSocketConfig(sockets.build())
                .setMaxConnTotal(MAX_CONNECTIONS)
                .setMaxConnPerRoute(MAX_CONNECTIONS)
                .setDefaultConnectionConfig(ConnectionConfig.custom()
                        .setConnectTimeout(Timeout.of(Network.CONNECT_TIMEOUT))
                        // A write on a connection that the other end has closed would count as lost.
                        .setValidateAfterInactivity(TimeValue.ZERO_MILLISECONDS)
                        .build());
    }

    private static HttpUriRequestBase messageOf(Request request) {
        URI url = request.url();
        URI withoutUser = URI.create(Urls.shown(url) + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery()));
        HttpUriRequestBase message = new HttpUriRequestBase(request.method(), URI.create(withoutUser.toASCIIString()));
        request.headers().forEach(message::setHeader);
        if (request.body().length > 0) {
            message.setEntity(new ByteArrayEntity(request.body(), null));
        }
        return message;
    }

    private static HttpHeaders headersOf(ClassicHttpResponse answer) {
        Map<String, List<String>> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        answer.headerIterator()
                .forEachRemaining(header -> all.computeIfAbsent(header.getName(), _ -> new ArrayList<>())
                        .add(header.getValue()));
        return HttpHeaders.of(all, (_, _) -> true);
    }

    /** The library's own stream would read to the end when it is closed, and a stream of events has none. */
    private static InputStream bodyOf(ClassicHttpResponse answer, HttpUriRequestBase message) throws IOException {
        return new FilterInputStream(
                answer.getEntity() == null
                        ? InputStream.nullInputStream()
                        : answer.getEntity().getContent()) {
            @Override
            public void close() {
                message.cancel();
            }
        };
    }

    private static boolean isSocks(URI proxy) {
        return proxy.getScheme().toLowerCase(Locale.ROOT).startsWith("socks");
    }

    private static HttpHost hostOf(URI url) {
        return new HttpHost(url.getScheme(), Urls.host(url), Urls.port(url));
    }
}
