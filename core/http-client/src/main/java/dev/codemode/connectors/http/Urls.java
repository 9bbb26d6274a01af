package dev.codemode.connectors.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reading, comparing and showing addresses. */
public final class Urls {
    private static final Pattern LOOPBACK = Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[?::1]?");

    /** {@link URI} finds no host in a name with an underscore, which is how Docker Compose names many. */
    private static final Pattern AUTHORITY =
            Pattern.compile("(?:(?<user>.*)@)?(?<host>[\\w.-]+|\\[[^]]+])(?::(?<port>\\d{1,5})?)?");

    private static final int MAX_PORT = 65_535;

    private Urls() {}

    /** Nothing unless the text is a whole http or https address. */
    public static Optional<URI> parse(String text) {
        try {
            return Optional.of(new URI(text))
                    .filter(url -> !host(url).isEmpty()
                            && port(url) <= MAX_PORT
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

    /** Empty if the address has none. */
    public static String host(URI url) {
        return part(url, "host").orElse("");
    }

    /** The {@code user:password} of an address, decoded. */
    public static Optional<String> userInfo(URI url) {
        return part(url, "user").map(pair -> URLDecoder.decode(pair.replace("+", "%2B"), UTF_8));
    }

    public static String origin(URI url) {
        return (url.getScheme() + "://" + host(url)).toLowerCase(Locale.ROOT)
                + (port(url) == usualPort(url) ? "" : ":" + port(url));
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

    static boolean namesPort(URI url) {
        return part(url, "port").isPresent();
    }

    static int port(URI url) {
        return part(url, "port").map(Integer::valueOf).orElse(usualPort(url));
    }

    private static int usualPort(URI url) {
        return "https".equalsIgnoreCase(url.getScheme()) ? 443 : 80;
    }

    private static Optional<String> part(URI url, String name) {
        Matcher authority = AUTHORITY.matcher(Objects.requireNonNullElse(url.getRawAuthority(), ""));
        return authority.matches() ? Optional.ofNullable(authority.group(name)) : Optional.empty();
    }
}
