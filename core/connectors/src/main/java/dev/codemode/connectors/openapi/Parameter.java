package dev.codemode.connectors.openapi;

import dev.codemode.connectors.openapi.internal.syntax.Place;
import dev.codemode.connectors.openapi.internal.syntax.Style;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * One of an operation's parameters.
 *
 * @param key its name among the tool's arguments, which differs from its own only if another has that
 * @param usual what is sent if a script leaves it out, for one that is required and whose value the document gives
 */
record Parameter(String key, String name, Place place, Style style, Optional<JsonNode> usual) {

    /** A null is no value, as in a URI template. */
    Optional<JsonNode> valueIn(JsonNode arguments) {
        return arguments.optional(key).filter(value -> !value.isNull()).or(() -> usual);
    }

    boolean isAt(Place otherPlace, String otherName) {
        return place.identify(name).equals(otherPlace.identify(otherName));
    }
}
