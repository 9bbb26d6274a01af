package dev.codemode.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** Where a PostgreSQL database is. Not a record, whose text would show the password. */
public final class PostgresUrl {
    private static final String HOSTS = "(?:[^@/?:\\[]++|\\[[^@/?\\]]*]|:\\d+(?=[,/]))+";

    /** Both a password and a parameter may hold an @, so the place is the first text that can be one. */
    private static final Pattern FORM =
            Pattern.compile("(?:jdbc:)?postgres(?:ql)?://(?:(?<user>[^:@/]*)(?::(?<password>.*?))?@)??(?<place>" + HOSTS
                    + "/[^@?]+)(?<query>\\?[\\w.]*(?:[=&].*)?)?");

    private static final Pattern PASSWORD_PARAMETER = Pattern.compile("[?&]password=([^&]*)");

    private final MatchResult parts;

    /** Throws {@link IllegalArgumentException}, with a message that does not quote the text. */
    public PostgresUrl(String text) {
        Matcher found = FORM.matcher(text);
        if (!found.matches()
                || PASSWORD_PARAMETER
                        .matcher(text)
                        .region(0, found.end("place"))
                        .find()
                || text.matches(".*%(?!\\p{XDigit}{2}).*")) {
            throw new IllegalArgumentException("must be like postgresql://USER:PASSWORD@HOST:5432/DATABASE");
        }
        this.parts = found.toMatchResult();
    }

    /** Empty if there is none. */
    public String password() {
        Matcher parameter = PASSWORD_PARAMETER.matcher(part("query"));
        return decoded(parameter.find() ? parameter.group(1) : part("password"));
    }

    /** Equal for addresses that are the same in every part, the password too. */
    public String identity() {
        return UUID.nameUUIDFromBytes(parts.group().getBytes(UTF_8)).toString();
    }

    DataSource source() {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setApplicationName("codemode");
        source.setTcpKeepAlive(true);
        source.setSocketTimeout(120);
        try {
            source.setUrl("jdbc:postgresql://" + part("place") + part("query"));
        } catch (IllegalArgumentException _) {
            throw new StoreException("The driver does not accept the address " + this);
        }
        if (!part("user").isEmpty()) {
            source.setUser(decoded(part("user")));
        }
        if (!password().isEmpty()) {
            source.setPassword(password());
        }
        return source;
    }

    @Override
    public String toString() {
        return "postgresql://" + part("place");
    }

    private String part(String name) {
        return Objects.requireNonNullElse(parts.group(name), "");
    }

    private static String decoded(String text) {
        return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
    }
}
