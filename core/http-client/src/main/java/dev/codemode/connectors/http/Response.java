package dev.codemode.connectors.http;

import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.connectors.config.Bounds;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** An HTTP answer whose body is still to be read. */
public final class Response implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Response.class.getName());
    private static final int QUOTED_CHARS = 1000;

    private final HttpResponse<InputStream> answer;

    Response(HttpResponse<InputStream> answer) {
        this.answer = answer;
    }

    /** For a connection that failed after the request may have gone out. */
    public static SourceException broken(URI url, IOException cause) {
        return SourceException.passing(
                Kind.LOST, "the connection to %s broke: %s".formatted(Urls.origin(url), cause.getMessage()));
    }

    public int status() {
        return answer.statusCode();
    }

    public boolean isSuccess() {
        return status() / 100 == 2;
    }

    public Optional<String> header(String name) {
        return answer.headers().firstValue(name);
    }

    /** By their names in lower case. The values of one that came several times are joined with commas. */
    public Map<String, String> headers() {
        Map<String, String> headers = new TreeMap<>();
        answer.headers().map().forEach((name, values) -> {
            if (!name.startsWith(":")) {
                headers.put(name.toLowerCase(Locale.ROOT), String.join(", ", values));
            }
        });
        return headers;
    }

    /** In lower case and without parameters, or empty. */
    public String mediaType() {
        return header("Content-Type").orElse("").replaceFirst(";.*", "").strip().toLowerCase(Locale.ROOT);
    }

    public InputStream body() {
        return answer.body();
    }

    public byte[] bytes(Bounds bounds) {
        try {
            return bounds.readWhole(body());
        } catch (IOException e) {
            throw broken(answer.uri(), e);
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
                        .flatMap(location -> Urls.resolve(answer.uri(), location))
                        .map(next ->
                                "a redirect to " + Urls.shown(next) + ", which was not followed (see redirectHosts)")
                        .orElse("")
                // A long body is not quoted in part, since half a secret would not be recognised.
                : body.length() > QUOTED_CHARS ? "" : body.strip();
        return "HTTP %d from %s%s".formatted(status(), Urls.shown(answer.uri()), detail.isEmpty() ? "" : ": " + detail);
    }

    @Override
    public void close() {
        try {
            body().close();
        } catch (IOException e) {
            LOG.log(DEBUG, "cannot close an answer: {0}", e.getMessage());
        }
    }
}
