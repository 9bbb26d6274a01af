package dev.codemode.connectors.http;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A configured address, with the credentials that go there and nowhere else. Not a record, whose text would show them.
 */
public final class Endpoint {
    private static final int MAX_REDIRECTS = 5;
    private static final int MAX_RENEWALS = 2;

    private final URI url;
    private final Map<String, String> headers;
    private final Credentials credentials;
    private final List<Glob> redirectHosts;
    private final Network network;

    /** A redirect to another origin is followed only to one of the hosts given, and then without any header. */
    public Endpoint(URI url, Map<String, String> headers, Credentials credentials, List<Glob> redirectHosts) {
        this(url, headers, credentials, redirectHosts, Network.ofProcess());
    }

    private Endpoint(
            URI url, Map<String, String> headers, Credentials credentials, List<Glob> redirectHosts, Network network) {
        this.network = network;
        this.url = url;
        this.headers = Map.copyOf(headers);
        this.credentials = credentials;
        this.redirectHosts = List.copyOf(redirectHosts);
    }

    public Endpoint(URI url, Map<String, String> headers) {
        this(url, headers, Credentials.NONE, List.of());
    }

    /** The same, reached over this network in place of the process's own. */
    public Endpoint over(Network other) {
        return new Endpoint(url, headers, credentials, redirectHosts, other);
    }

    public URI url() {
        return url;
    }

    /** Whether a request here gets the credentials. Moving up to https on the same host keeps them. */
    public boolean covers(URI other) {
        return Urls.origin(other).equals(Urls.origin(url))
                || (!Urls.namesPort(url) && Urls.origin(other).equalsIgnoreCase("https://" + Urls.host(url)));
    }

    /** Returns once the headers of the answer are in, or throws {@link SourceException}. */
    public Response send(Request request) throws InterruptedException {
        for (int renewals = 0; ; renewals++) {
            Optional<String> token = covers(request.url()) ? credentials.token() : Optional.empty();
            Response response = follow(request, token);
            Challenge challenge = Challenge.of(response);
            boolean turnedAway = response.status() == 401 || (response.status() == 403 && challenge.asksForMoreScope());
            if (!turnedAway || renewals == MAX_RENEWALS || !covers(response.url())) {
                return response;
            }
            boolean keep = false;
            try {
                keep = !credentials.renew(token, challenge);
                if (keep) {
                    return response;
                }
            } finally {
                if (!keep) {
                    response.close();
                }
            }
        }
    }

    private Response follow(Request request, Optional<String> token) throws InterruptedException {
        URI target = request.url();
        boolean trusted = covers(target);
        for (int redirects = 0; ; redirects++) {
            Response answer = network.send(
                    new Request(request.method(), target, headersFor(request, trusted, token), request.body()));
            Optional<URI> next = redirectOf(request, answer);
            if (next.isEmpty() || redirects == MAX_REDIRECTS) {
                return answer;
            }
            answer.close();
            target = next.get();
            trusted &= covers(target);
        }
    }

    /** Only 307 and 308 say that a write was not carried out, and is to be sent elsewhere. */
    private Optional<URI> redirectOf(Request request, Response answer) {
        int status = answer.status();
        boolean repeats = status == 307 || status == 308 || (request.onlyReads() && status >= 301 && status <= 303);
        return answer.header("Location")
                .filter(_ -> repeats)
                .flatMap(location -> Urls.resolve(answer.url(), location))
                .filter(next -> covers(next)
                        || Urls.origin(next).equals(Urls.origin(request.url()))
                        || (request.onlyReads()
                                && redirectHosts.stream().anyMatch(host -> host.matches(Urls.host(next)))));
    }

    private Map<String, String> headersFor(Request request, boolean trusted, Optional<String> token)
            throws InterruptedException {
        Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        all.put("User-Agent", "codemode");
        // Without this header a server may choose any compression.
        all.put("Accept-Encoding", "identity");
        if (trusted) {
            all.putAll(headers);
            request.headers().forEach((name, value) -> all.put(name, combined(name, value)));
            all.putAll(credentials.headers());
            token.ifPresent(bearer -> all.put("Authorization", "Bearer " + bearer));
        }
        all.forEach(Endpoint::requireValid);
        return all;
    }

    /** A script's parameter cannot take the place of a configured header. Cookies add up. */
    private String combined(String name, String value) {
        return headers.entrySet().stream()
                .filter(own -> own.getKey().equalsIgnoreCase(name) && !name.matches("(?i)accept|content-type"))
                .findFirst()
                .map(own -> name.equalsIgnoreCase("Cookie") ? own.getValue() + "; " + value : own.getValue())
                .orElse(value);
    }

    private static void requireValid(String name, String value) {
        try {
            HttpRequest.newBuilder().setHeader(name, value);
        } catch (IllegalArgumentException _) {
            // The library's message would quote the value.
            throw new SourceException(Kind.UNAVAILABLE, "the header " + name + " cannot be set, or not to that value");
        }
    }
}
