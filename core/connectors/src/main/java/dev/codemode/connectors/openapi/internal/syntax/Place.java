package dev.codemode.connectors.openapi.internal.syntax;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Where in a request a parameter or a credential goes. */
public enum Place {
    PATH,
    QUERY,
    HEADER,
    COOKIE;

    public static Optional<Place> named(String name) {
        return Stream.of(values())
                .filter(place -> place.name().equalsIgnoreCase(name))
                .findFirst();
    }

    /** The same for names that a server takes for one. Many read an underscore in a header's name as a hyphen. */
    public String identify(String name) {
        return this + " " + (this == HEADER ? name.toLowerCase(Locale.ROOT).replace('_', '-') : name);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
