package dev.codemode.connectors;

import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.http.internal.Passwords;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Picks out the configured values that are secrets, each under a label that says where it was set. */
public final class SecretSpotter {
    /** Hiding anything shorter would tear holes in ordinary text. */
    private static final int MIN_CHARS = 6;

    private static final Pattern SECRET_NAME = Pattern.compile(
            "(?i)token|secret|passw|passphrase|credential|cookie|authorization|api_?key|(^|[_-])(key|pat|pass|pwd|auth)$");
    private static final Pattern PLACE_NAME = Pattern.compile("(?i)[_-](file|path|dir|url|uri|endpoint)$");
    private static final Pattern TOKEN = Pattern.compile("(?=.*\\d)(?=.*[A-Za-z])[\\w+=-]{20,}");
    private static final Pattern URL_PASSWORD = Pattern.compile("://[^/:@\\s]*:([^/@\\s]+)@");
    private static final Pattern SCHEME = Pattern.compile("(?i)^(bearer|basic|token) +");
    private static final Pattern PATH = Pattern.compile("^(/|~|\\.+/|[A-Za-z]:\\\\|https?://)");

    private final BiConsumer<String, String> secrets;

    public SecretSpotter(BiConsumer<String, String> secrets) {
        this.secrets = secrets;
    }

    public void add(String label, String value) {
        if (value.length() >= MIN_CHARS) {
            secrets.accept(label, value);
        }
    }

    /** A value is a secret if its name says so, if it looks like a token, or if it is the password in a URL. */
    void consider(String label, String name, String value) {
        Matcher password = URL_PASSWORD.matcher(value);
        if (password.find()) {
            add(label, password.group(1));
        } else if ((SECRET_NAME.matcher(name).find()
                        && !PLACE_NAME.matcher(name).find())
                || TOKEN.matcher(value).matches()) {
            add(label, SCHEME.matcher(value).replaceFirst(""));
        }
    }

    /** In each form that it may be sent or echoed in. Of {@code user:password}, either half may be the key. */
    void addCredential(String label, String value) {
        add(label, SCHEME.matcher(value).replaceFirst(""));
        add(label + " in base64", Passwords.encode(value));
        String[] halves = value.split(":", 2);
        if (halves.length == 2) {
            add(label + "'s password", halves[1]);
            if (halves[1].length() <= 1 || TOKEN.matcher(halves[0]).matches()) {
                add(label + "'s user", halves[0]);
            }
        }
    }

    /** A value that was kept out of the file, and is no path or address, was kept out for a reason. */
    void considerVariable(String name, String value) {
        consider("$" + name, name, value);
        if (!PATH.matcher(value).find() && value.length() >= 2 * MIN_CHARS && !value.contains(" ")) {
            add("$" + name, value);
        }
    }

    /** A proxy's address may be given without its scheme. */
    void considerProxy(String label, String address) {
        consider(label, "", address.contains("://") ? address : "http://" + address);
    }

    /** Hosted servers often take their key in the address. */
    void considerUrl(String label, URI url) {
        consider(label, "", url.toString());
        Urls.userInfo(url).ifPresent(pair -> add(label + " in base64", Passwords.encode(pair)));
        String[] parts = (url.getRawPath() + "&" + Objects.requireNonNullElse(url.getRawQuery(), "")).split("[/&]", -1);
        for (int i = 0; i < parts.length; i++) {
            int equals = parts[i].indexOf('=');
            consider(label + "[" + i + "]", parts[i].substring(0, Math.max(0, equals)), parts[i].substring(equals + 1));
        }
    }

    /** Looks at the values of options, as in {@code --token=x} and {@code --token x}. */
    void considerArguments(String label, List<String> arguments) {
        for (int i = 0; i < arguments.size(); i++) {
            String[] option = arguments.get(i).split("=", 2);
            boolean follows = i > 0 && arguments.get(i - 1).matches("-[^=]+") && !option[0].startsWith("-");
            String[] header = arguments.get(i).split(": *", 2);
            if (follows && arguments.get(i - 1).matches("--header|-H") && header.length == 2) {
                consider(label + "[" + i + "]", header[0], header[1]);
            } else if (option.length == 2 && option[0].startsWith("-")) {
                consider(label + "[" + i + "]", option[0], option[1]);
            } else if (follows || URL_PASSWORD.matcher(arguments.get(i)).find()) {
                consider(label + "[" + i + "]", follows ? arguments.get(i - 1) : "", arguments.get(i));
            }
        }
    }
}
