package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.internal.Passwords;
import dev.codemode.connectors.openapi.internal.syntax.Place;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * One way in which an API takes a credential.
 *
 * @param field the name of the header, query parameter or cookie
 * @param prefix the word before the credential in an {@code Authorization} header, or empty
 */
record SecurityScheme(String name, Kind kind, Place place, String field, String prefix) {
    static final String AUTHORIZATION = "Authorization";

    enum Kind {
        API_KEY,
        BASIC,
        TOKEN,
        OAUTH
    }

    /** A credential as it is sent. */
    record Credential(Place place, String field, String value) {
        @Override
        public String toString() {
            return "Credential[" + place + " " + field + "]";
        }
    }

    /** Nothing for one that is malformed, or that no fixed text can satisfy, such as a client certificate. */
    static Optional<SecurityScheme> of(String name, JsonNode definition) {
        String field = Json.text(definition.path("name"));
        String word = Json.text(definition.path("scheme"));
        return switch (Json.text(definition.path("type"))) {
            case "apiKey" ->
                Place.named(Json.text(definition.path("in")))
                        .filter(place -> place != Place.PATH && !field.isEmpty())
                        .filter(place -> place != Place.HEADER
                                || HttpOptions.HEADER_NAME.matcher(field).matches())
                        .map(place -> new SecurityScheme(name, Kind.API_KEY, place, field, ""));
            case "oauth2", "openIdConnect" -> inAuthorization(name, Kind.OAUTH, "Bearer");
            case "http" ->
                switch (word.toLowerCase(Locale.ROOT)) {
                    case "basic" -> inAuthorization(name, Kind.BASIC, "Basic");
                    case "bearer" -> inAuthorization(name, Kind.TOKEN, "Bearer");
                    case "digest", "negotiate", "ntlm", "mutual" -> Optional.empty();
                    default -> inAuthorization(name, Kind.TOKEN, word).filter(_ -> word.matches("[\\w-]+"));
                };
            default -> Optional.empty();
        };
    }

    Credential with(String secret) {
        boolean isWhole = prefix.isEmpty() || secret.regionMatches(true, 0, prefix + " ", 0, prefix.length() + 1);
        return new Credential(
                place, field, isWhole ? secret : kind == Kind.BASIC ? Passwords.basic(secret) : prefix + " " + secret);
    }

    String description() {
        return switch (kind) {
            case API_KEY ->
                field.equalsIgnoreCase(AUTHORIZATION)
                        ? "the whole value of the Authorization header"
                        : "an API key (the %s %s)".formatted(place == Place.QUERY ? "query parameter" : place, field);
            case BASIC -> "a user and a password";
            case TOKEN -> "a " + prefix.toLowerCase(Locale.ROOT) + " token";
            case OAUTH -> "an OAuth access token";
        };
    }

    /** What to write as its value under {@code credentials}, with variables that begin with the server's name. */
    String placeholder(String variable) {
        return switch (kind) {
            case API_KEY -> "${" + variable + "_KEY}";
            case BASIC -> "${" + variable + "_USER}:${" + variable + "_PASSWORD}";
            case TOKEN, OAUTH -> "${" + variable + "_TOKEN}";
        };
    }

    private static Optional<SecurityScheme> inAuthorization(String name, Kind kind, String prefix) {
        return Optional.of(new SecurityScheme(name, kind, Place.HEADER, AUTHORIZATION, prefix));
    }
}
