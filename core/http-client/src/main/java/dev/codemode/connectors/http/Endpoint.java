package dev.codemode.connectors.http;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLHandshakeException;

/**
 * A configured address, with the credentials that go there and nowhere else. Not a record, whose text would show them.
 */
public final class Endpoint {
    private static final int MAX_REDIRECTS = 5;
    private static final int MAX_RENEWALS = 2;
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

    /** Made on first use: it takes a few hundred milliseconds to load. */
    private static final class Shared {
        static final HttpClient CLIENT = HttpClient.newBuilder()
                .connectTimeout(CONNECT_TIMEOUT)
                .executor(Thread::startVirtualThread)
                .build();
    }

    private final URI url;
    private final Map<String, String> headers;
    private final Credentials credentials;
    private final List<Glob> redirectHosts;

    /** A redirect to another origin is followed only to one of the hosts given, and then without any header. */
    public Endpoint(URI url, Map<String, String> headers, Credentials credentials, List<Glob> redirectHosts) {
        this.url = url;
        this.headers = Map.copyOf(headers);
        this.credentials = credentials;
        this.redirectHosts = List.copyOf(redirectHosts);
    }

    public Endpoint(URI url, Map<String, String> headers) {
        this(url, headers, Credentials.NONE, List.of());
    }

    public URI url() {
        return url;
    }

    /** Whether a request here gets the credentials. Moving up to https on the same host keeps them. */
    public boolean covers(URI other) {
        return Urls.origin(other).equals(Urls.origin(url))
                || (url.getPort() < 0 && Urls.origin(other).equalsIgnoreCase("https://" + url.getHost()));
    }

    /** Returns once the headers of the answer are in, or throws {@link SourceException}. */
    public Response send(Request request) throws InterruptedException {
        for (int renewals = 0; ; renewals++) {
            Optional<String> token = covers(request.url()) ? credentials.token() : Optional.empty();
            HttpResponse<InputStream> answer = follow(request, token);
            Response response = new Response(answer);
            Challenge challenge = Challenge.of(answer);
            boolean turnedAway = response.status() == 401 || (response.status() == 403 && challenge.asksForMoreScope());
            if (!turnedAway || renewals == MAX_RENEWALS || !covers(answer.uri())) {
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

    private HttpResponse<InputStream> follow(Request request, Optional<String> token) throws InterruptedException {
        URI target = request.url();
        boolean trusted = covers(target);
        for (int redirects = 0; ; redirects++) {
            HttpResponse<InputStream> answer = exchange(request, target, trusted, token);
            Optional<URI> next = redirectOf(request, answer);
            if (next.isEmpty() || redirects == MAX_REDIRECTS) {
                return answer;
            }
            new Response(answer).close();
            target = next.get();
            trusted &= covers(target);
        }
    }

    /** Only 307 and 308 say that a write was not carried out, and is to be sent elsewhere. */
    private Optional<URI> redirectOf(Request request, HttpResponse<?> answer) {
        int status = answer.statusCode();
        boolean repeats = status == 307 || status == 308 || (request.onlyReads() && status >= 301 && status <= 303);
        return answer.headers()
                .firstValue("Location")
                .filter(_ -> repeats)
                .flatMap(location -> Urls.resolve(answer.uri(), location))
                .filter(next -> covers(next)
                        || Urls.origin(next).equals(Urls.origin(request.url()))
                        || (request.onlyReads()
                                && redirectHosts.stream().anyMatch(host -> host.matches(next.getHost()))));
    }

    private HttpResponse<InputStream> exchange(Request request, URI target, boolean trusted, Optional<String> token)
            throws InterruptedException {
        HttpRequest.Builder builder = HttpRequest.newBuilder(target)
                // Some servers stumble over the offer to upgrade that HTTP/2 makes without TLS.
                .version(Urls.isSecure(target) ? HttpClient.Version.HTTP_2 : HttpClient.Version.HTTP_1_1)
                .header("User-Agent", "codemode")
                .method(
                        request.method(),
                        request.body().length == 0
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(request.body()));
        if (trusted) {
            headers.forEach((name, value) -> set(builder, name, value));
            request.headers().forEach((name, value) -> set(builder, name, combined(name, value)));
            token.ifPresent(bearer -> set(builder, "Authorization", "Bearer " + bearer));
        }
        try {
            return Shared.CLIENT.send(builder.build(), HttpResponse.BodyHandlers.ofInputStream());
        } catch (ConnectException | HttpConnectTimeoutException e) {
            throw SourceException.passing(
                    Kind.UNAVAILABLE, "cannot connect to %s: %s".formatted(Urls.origin(target), why(e)));
        } catch (SSLHandshakeException e) {
            throw new SourceException(
                    Kind.UNAVAILABLE, "no secure connection to %s: %s".formatted(Urls.origin(target), e.getMessage()));
        } catch (IOException e) {
            throw Response.broken(target, e);
        }
    }

    /** A script's parameter cannot take the place of a configured header. Cookies add up. */
    private String combined(String name, String value) {
        return headers.entrySet().stream()
                .filter(own -> own.getKey().equalsIgnoreCase(name) && !name.matches("(?i)accept|content-type"))
                .findFirst()
                .map(own -> name.equalsIgnoreCase("Cookie") ? own.getValue() + "; " + value : own.getValue())
                .orElse(value);
    }

    private static void set(HttpRequest.Builder request, String name, String value) {
        try {
            request.setHeader(name, value);
        } catch (IllegalArgumentException _) {
            // The library's message would quote the value.
            throw new SourceException(Kind.UNAVAILABLE, "the header " + name + " cannot be set, or not to that value");
        }
    }

    private static String why(Throwable failure) {
        if (failure instanceof UnresolvedAddressException) {
            return "the host is unknown";
        }
        if (failure instanceof HttpConnectTimeoutException) {
            return "it timed out";
        }
        return failure.getCause() == null ? "the connection was refused" : why(failure.getCause());
    }
}
