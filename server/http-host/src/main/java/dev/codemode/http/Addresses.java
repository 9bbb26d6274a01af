package dev.codemode.http;

import dev.codemode.connectors.http.Urls;
import dev.codemode.runtime.HttpSettings;
import java.net.URI;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Checks a request's Host and Origin against the names that the server answers to. Another Host may be a hostile page's
 * own name, pointed at this machine (DNS rebinding), and another Origin is a page of another site.
 */
record Addresses(String listensOn) {

    boolean isLoopback() {
        return Urls.isLoopback(listensOn);
    }

    void check(Exchange exchange, HttpSettings settings) {
        Optional<URI> host = exchange.header("Host").flatMap(name -> Urls.parse("http://" + name));
        if (host.isEmpty() || !isOwn(Urls.host(host.get()), exchange, settings)) {
            throw new HttpProblem(
                    403, "The Host is foreign. If it is this server's, set http.url or http.allowedHosts");
        }
        Optional<String> origin = exchange.header("Origin");
        if (origin.isPresent()
                && origin.flatMap(Urls::parse)
                        .filter(page -> isOwn(page, host.get(), settings))
                        .isEmpty()) {
            throw new HttpProblem(403, "The Origin is foreign, and not among http.allowedOrigins");
        }
    }

    /** The server's address as this client knows it. */
    static String base(Exchange exchange, HttpSettings settings) {
        return settings.url()
                .map(URI::toString)
                .orElseGet(() -> Urls.origin(
                        URI.create("http://" + exchange.header("Host").orElseThrow())));
    }

    private boolean isOwn(String name, Exchange exchange, HttpSettings settings) {
        return Urls.isLoopback(name)
                || Stream.of(
                                Stream.of(listensOn, exchange.localAddress()),
                                settings.url().map(Urls::host).stream(),
                                settings.hosts().stream())
                        .flatMap(Function.identity())
                        .anyMatch(name::equalsIgnoreCase);
    }

    /** Behind a proxy that ends TLS, the page's scheme is not the request's. */
    private static boolean isOwn(URI page, URI host, HttpSettings settings) {
        return page.getRawAuthority().equalsIgnoreCase(host.getRawAuthority())
                || settings.url().map(Urls::origin).equals(Optional.of(Urls.origin(page)))
                || settings.origins().contains(Urls.origin(page));
    }
}
