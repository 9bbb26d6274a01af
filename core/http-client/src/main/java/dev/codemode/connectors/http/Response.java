package dev.codemode.connectors.http;

import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.connectors.config.Bounds;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpHeaders;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.UnresolvedAddressException;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An HTTP answer whose body is still to be read. */
public final class Response implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Response.class.getName());
    private static final int QUOTED_CHARS = 1000;

    private final URI url;
    private final int status;
    private final HttpHeaders headers;
    private final InputStream sent;
    private @Nullable InputStream decoded;

    Response(URI url, int status, HttpHeaders headers, InputStream sent) {
        this.url = url;
        this.status = status;
        this.headers = headers;
        this.sent = sent;
    }

    /** For a connection that failed before the request could go out. */
    static SourceException unreached(String place, IOException cause) {
        return SourceException.passing(Kind.UNAVAILABLE, "cannot connect to %s: %s".formatted(place, why(cause)));
    }

    /** For a connection that failed after the request may have gone out. */
    public static SourceException broken(URI url, IOException cause) {
        return SourceException.passing(
                Kind.LOST, "the connection to %s broke: %s".formatted(Urls.origin(url), cause.getMessage()));
    }

    public int status() {
        return status;
    }

    public boolean isSuccess() {
        return status() / 100 == 2;
    }

    public Optional<String> header(String name) {
        return headers.firstValue(name);
    }

    /** By their names in lower case. The values of one that came several times are joined with commas. */
    public Map<String, String> headers() {
        Map<String, String> all = new TreeMap<>();
        headers.map().forEach((name, values) -> {
            if (!name.startsWith(":")) {
                all.put(name.toLowerCase(Locale.ROOT), String.join(", ", values));
            }
        });
        return all;
    }

    /** How long a server that is overloaded asks to be left alone, if it says. */
    public Optional<Duration> retryAfter() {
        return status == 429 || status >= 500 ? RetryAfter.in(headers) : Optional.empty();
    }

    /** The compression that {@link #body} could not undo, if there is one. */
    public Optional<String> unknownCoding() {
        return header("Content-Encoding").filter(coding -> !ContentCoding.isKnown(coding));
    }

    /** In lower case and without parameters, or empty. */
    public String mediaType() {
        return header("Content-Type").orElse("").replaceFirst(";.*", "").strip().toLowerCase(Locale.ROOT);
    }

    /** Decompressed, and so of any length. Throws {@link SourceException}. */
    public InputStream body() {
        try {
            if (decoded == null) {
                decoded = ContentCoding.decode(header("Content-Encoding").orElse(""), sent);
            }
            return decoded;
        } catch (IOException e) {
            throw broken(url, e);
        }
    }

    public byte[] bytes(Bounds bounds) {
        try {
            return bounds.readWhole(body());
        } catch (IOException e) {
            throw broken(url, e);
        }
    }

    /** In the charset that the answer names, and else in UTF-8. */
    public String text(Bounds bounds) {
        String charset = header("Content-Type").orElse("").replaceFirst("(?i).*charset=\"?([\\w-]+).*", "$1");
        return new String(bytes(bounds), Charset.forName(charset, UTF_8));
    }

    /** Says what an answer that is no success was, given its body. */
    public String describe(String body) {
        String detail = status() / 100 == 3
                ? header("Location")
                        .flatMap(location -> Urls.resolve(url, location))
                        .map(next ->
                                "a redirect to " + Urls.shown(next) + ", which was not followed (see redirectHosts)")
                        .orElse("")
                // A long body is not quoted in part, since half a secret would not be recognised.
                : body.length() > QUOTED_CHARS ? "" : body.strip();
        String when = retryAfter()
                .map(pause -> " (try again in " + Math.ceilDiv(pause.toMillis(), 1000) + " s)")
                .orElse("");
        return "HTTP %d from %s%s%s".formatted(status(), Urls.shown(url), when, detail.isEmpty() ? "" : ": " + detail);
    }

    @Override
    public void close() {
        try {
            sent.close();
        } catch (IOException e) {
            LOG.log(DEBUG, "cannot close an answer: {0}", e.getMessage());
        }
    }

    /** Where it came from, after any redirects. */
    public URI url() {
        return url;
    }

    private static String why(Throwable failure) {
        Throwable cause = failure.getCause();
        return switch (failure) {
            case UnresolvedAddressException _, UnknownHostException _ -> "the host is unknown";
            case HttpConnectTimeoutException _, SocketTimeoutException _ -> "it timed out";
            case Throwable _ when cause != null -> why(cause);
            case ConnectException _, ClosedChannelException _ -> "the connection was refused";
            default -> String.valueOf(failure.getMessage());
        };
    }
}
