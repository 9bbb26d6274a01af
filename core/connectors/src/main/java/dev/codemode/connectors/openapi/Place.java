package dev.codemode.connectors.openapi;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Where in a request a parameter or a credential goes. */
enum Place {
    PATH,
    QUERY,
    HEADER,
    COOKIE;

    static Optional<Place> named(String name) {
        return Stream.of(values())
                .filter(place -> place.name().equalsIgnoreCase(name))
                .findFirst();
    }

    /** The same for names that a server takes for one. Many read an underscore in a header's name as a hyphen. */
    String identify(String name) {
        return this + " " + (this == HEADER ? name.toLowerCase(Locale.ROOT).replace('_', '-') : name);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
