package dev.codemode.connectors.http;

import dev.codemode.catalog.SourceException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Chooses the proxy for an address, by {@code HTTPS_PROXY} and its kin. */
final class Proxies {
    static final List<String> VARIABLES = Stream.of("http_proxy", "https_proxy", "all_proxy", "no_proxy")
            .flatMap(name -> Stream.of(name, name.toUpperCase(Locale.ROOT)))
            .toList();

    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[.*]|[^:]*):(\\d{1,5})");

    private final Map<String, String> variables;

    Proxies(Map<String, String> variables) {
        this.variables = variables;
    }

    /** This machine is always reached directly: to a proxy, its name would mean the proxy's own. */
    Optional<URI> forAddress(URI url) {
        if (Urls.isLoopback(Urls.host(url)) || Urls.host(url).equals("0.0.0.0") || isExempt(url)) {
            return Optional.empty();
        }
        return nameSet(Urls.isSecure(url) ? "https_proxy" : "http_proxy")
                .or(() -> nameSet("all_proxy"))
                .map(this::addressIn);
    }

    private Optional<String> nameSet(String lowerCase) {
        return Stream.of(lowerCase, lowerCase.toUpperCase(Locale.ROOT))
                .filter(name -> !variables.getOrDefault(name, "").isBlank())
                .findFirst();
    }

    private URI addressIn(String variable) {
        String text = variables.getOrDefault(variable, "").strip();
        try {
            URI proxy = new URI(text.contains("://") ? text : "http://" + text);
            if (!Urls.host(proxy).isEmpty() && String.valueOf(proxy.getScheme()).matches("(?i)https?|socks(5h?)?")) {
                return proxy;
            }
        } catch (URISyntaxException _) {
            // Its message would quote the password.
        }
        throw new SourceException(
                SourceException.Kind.UNAVAILABLE,
                variable
                        + " must be like http://USER:PASSWORD@HOST:PORT, with http, https or socks5, and with odd characters percent-encoded");
    }

    private boolean isExempt(URI url) {
        String list = nameSet("no_proxy").map(variables::get).orElse("");
        return Stream.of(list.toLowerCase(Locale.ROOT).split("[,\\s]+", -1)).anyMatch(entry -> covers(entry, url));
    }

    private static boolean covers(String entry, URI url) {
        Matcher withPort = HOST_AND_PORT.matcher(entry);
        if (withPort.matches()) {
            return Integer.parseInt(withPort.group(2)) == Urls.port(url) && covers(withPort.group(1), url);
        }
        String host = Urls.host(url).toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
        String domain = entry.replaceFirst("^\\*?\\.", "");
        return entry.equals("*")
                || (!domain.isEmpty() && ("." + host).endsWith("." + domain))
                || isInRange(host, entry);
    }

    /** Only an address that is written out can be in a range. No name is looked up. */
    private static boolean isInRange(String host, String range) {
        String[] parts = range.split("/", 2);
        try {
            byte[] address = InetAddress.ofLiteral(host).getAddress();
            byte[] start = InetAddress.ofLiteral(parts[0]).getAddress();
            int freeBits = parts.length == 1 ? 0 : Byte.SIZE * start.length - Integer.parseUnsignedInt(parts[1]);
            return address.length == start.length
                    && freeBits >= 0
                    && new BigInteger(1, address).xor(new BigInteger(1, start)).bitLength() <= freeBits;
        } catch (IllegalArgumentException _) {
            return false;
        }
    }
}
