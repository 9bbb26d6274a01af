package dev.codemode.connectors.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reading, comparing and showing addresses. */
public final class Urls {
    private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[?::1]?");

    private Urls() {}

    /** Nothing unless the text is a whole http or https address. */
    public static Optional<URI> parse(String text) {
        try {
            return Optional.of(new URI(text))
                    .filter(url -> url.getHost() != null
                            && String.valueOf(url.getScheme()).matches("(?i)https?"));
        } catch (URISyntaxException _) {
            return Optional.empty();
        }
    }

    /** Nothing unless the reference leads to an http or https address. */
    public static Optional<URI> resolve(URI base, String reference) {
        try {
            // URI.resolve drops the last segment of the path before a bare query, as an older standard had it.
            return parse(
                    reference.startsWith("?")
                            ? shown(base) + reference
                            : base.resolve(reference).toString());
        } catch (IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    public static String origin(URI url) {
        boolean usual = url.getPort() < 0 || url.getPort() == (isSecure(url) ? 443 : 80);
        return (url.getScheme() + "://" + url.getHost()).toLowerCase(Locale.ROOT) + (usual ? "" : ":" + url.getPort());
    }

    /** Without the password or the query, where secrets may be. */
    public static String shown(URI url) {
        return origin(url) + url.getRawPath();
    }

    public static boolean isSecure(URI url) {
        return url.getScheme().equalsIgnoreCase("https");
    }

    public static boolean isLoopback(String host) {
        return LOOPBACK.matcher(host).matches();
    }

    /** The text as a part of a path, a query or a cookie, in which no character of it has a meaning. */
    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20").replace("*", "%2A");
    }
}
