package dev.codemode.connectors.http;

import dev.codemode.catalog.SourceException;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLHandshakeException;

/**
 * How requests leave this machine: through which proxy, and trusting which certificate authorities. Both are read from
 * the environment variables that other programs use for them.
 */
public final class Network {
    /** The names of those variables. */
    public static final Set<String> VARIABLES = Stream.concat(
                    Proxies.VARIABLES.stream(), Authorities.VARIABLES.stream())
            .collect(Collectors.toUnmodifiableSet());

    static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

    /** Each has connections of its own, which should outlast an edit of the configuration. */
    private static final Map<Map<String, String>, Network> BY_VARIABLES = new ConcurrentHashMap<>();

    private final Proxies proxies;
    private final Authorities authorities;
    private final Set<String> privatelyCertified = ConcurrentHashMap.newKeySet();
    private final Map<Optional<URI>, ApacheSender> sendersByProxy = new ConcurrentHashMap<>();

    private Network(Map<String, String> variables) {
        this.proxies = new Proxies(variables);
        this.authorities = new Authorities(variables);
    }

    /** Reads no file, and connects to nothing. */
    public static Network of(Map<String, String> environment) {
        Map<String, String> variables = new HashMap<>(environment);
        variables.keySet().retainAll(VARIABLES);
        return BY_VARIABLES.computeIfAbsent(variables, Network::new);
    }

    /** That of this process's own environment. */
    public static Network ofProcess() {
        return of(System.getenv());
    }

    /**
     * The JDK's client is tried where it will do, since it speaks HTTP/2 and follows an embedding program's TLS
     * settings. A handshake that fails has sent nothing, so it is safe to make another with more authorities.
     */
    Response send(Request request) throws InterruptedException {
        URI url = request.url();
        Optional<URI> proxy = proxies.forAddress(url);
        if (proxy.isEmpty() && url.getHost() != null && !privatelyCertified.contains(Urls.origin(url))) {
            try {
                return JdkSender.send(request);
            } catch (SSLHandshakeException e) {
                if (!Authorities.lackTheIssuer(e)) {
                    throw insecure(url, e);
                }
                privatelyCertified.add(Urls.origin(url));
            }
        }
        try {
            return sendersByProxy
                    .computeIfAbsent(proxy, _ -> new ApacheSender(proxy, authorities.context()))
                    .send(request);
        } catch (SSLHandshakeException e) {
            throw insecure(url, e);
        }
    }

    private SourceException insecure(URI url, SSLHandshakeException cause) {
        return new SourceException(
                SourceException.Kind.UNAVAILABLE,
                "no secure connection to %s: %s"
                        .formatted(
                                Urls.origin(url),
                                Authorities.lackTheIssuer(cause) ? authorities.advice() : cause.getMessage()));
    }
}
