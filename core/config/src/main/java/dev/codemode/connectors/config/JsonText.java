package dev.codemode.connectors.config;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonPointer;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;

/** JSON with comments and trailing commas, as text: where its values are, and edits that leave the rest as it is. */
record JsonText(String text) {
    private static final ObjectReader READER = Json.mapper()
            .reader()
            .withFeatures(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .with(StreamReadFeature.STRICT_DUPLICATE_DETECTION);

    /** White space and comments. */
    private static final String FILLER = "(?:\\s++|//[^\\r\\n]*+|/\\*(?s:.*?)\\*/)*+";

    private static final Pattern COMMA = Pattern.compile(FILLER + "(,)");
    private static final Pattern REST_OF_LINE = Pattern.compile("[ \\t]*+(?://[^\\r\\n]*+)?");
    private static final String INDENT = "  ";

    /** From a member's key, or an element's start, to the end of its value. */
    private record Span(int start, int valueStart, int end, int line) {}

    JsonNode parse() {
        return READER.readTree(text);
    }

    int lineOf(JsonPointer place) {
        return find(place).map(Span::line).orElse(0);
    }

    /** Sets the member, making the objects on the way to it where they are missing. */
    JsonText put(JsonPointer place, JsonNode value) {
        Optional<Span> existing = find(place);
        if (existing.isPresent()) {
            Span span = existing.get();
            return splice(span.valueStart(), span.end(), layOut(value, indentAt(span.start())));
        }
        String key = place.last().getMatchingProperty();
        JsonNode parent = parse().at(place.head());
        if (!parent.isObject()) {
            return put(place.head(), Json.object().set(key, value));
        }
        return append(
                place.head(),
                List.copyOf(parent.propertyNames()).stream()
                        .map(place.head()::appendProperty)
                        .toList(),
                Json.quote(key) + ": ",
                value);
    }

    /** Adds an element to the end of an array, which is made if it is missing. */
    JsonText add(JsonPointer array, JsonNode value) {
        JsonNode elements = parse().at(array);
        return elements.isArray()
                ? append(
                        array,
                        IntStream.range(0, elements.size())
                                .mapToObj(array::appendIndex)
                                .toList(),
                        "",
                        value)
                : put(array, Json.array().add(value));
    }

    /** Puts an element before the one that is at this index now, or else at the end. */
    JsonText insert(JsonPointer array, int index, JsonNode value) {
        return find(array.appendIndex(index))
                .filter(_ -> parse().at(array).isArray())
                .map(next -> splice(
                        next.start(),
                        next.start(),
                        layOut(value, indentAt(next.start())) + ",\n" + indentAt(next.start())))
                .orElseGet(() -> add(array, value));
    }

    /** Removes a member that is there. Comments around it stay, since there is no knowing what they are about. */
    JsonText remove(JsonPointer place) {
        Span span = find(place).orElseThrow();
        OptionalInt comma = commaAfter(span);
        JsonText without = comma.isPresent() ? splice(comma.getAsInt(), comma.getAsInt() + 1, "") : this;
        int lineStart = text.lastIndexOf('\n', span.start()) + 1;
        Matcher blankRest =
                Pattern.compile("[ \\t]*\\r?\\n").matcher(without.text).region(span.end(), without.text.length());
        without = text.substring(lineStart, span.start()).isBlank() && blankRest.lookingAt()
                ? without.splice(lineStart, blankRest.end(), "")
                : without.splice(span.start(), span.end(), "");
        List<String> siblings = List.copyOf(parse().at(place.head()).propertyNames());
        if (comma.isPresent() || siblings.size() == 1) {
            return without;
        }
        int before = commaAfter(find(place.head().appendProperty(siblings.get(siblings.size() - 2)))
                        .orElseThrow())
                .orElseThrow();
        return without.splice(before, before + 1, "");
    }

    /** Objects have a line for each member, and an array of scalars is one line. */
    static String layOut(JsonNode value, String indent) {
        String inner = indent + INDENT;
        if (value.isObject() && !value.isEmpty()) {
            return value.propertyStream()
                    .map(member -> inner + Json.quote(member.getKey()) + ": " + layOut(member.getValue(), inner))
                    .collect(joining(",\n", "{\n", "\n" + indent + "}"));
        }
        if (value.isArray() && value.valueStream().anyMatch(JsonNode::isContainer)) {
            return value.valueStream()
                    .map(element -> inner + layOut(element, inner))
                    .collect(joining(",\n", "[\n", "\n" + indent + "]"));
        }
        return value.isArray()
                ? value.valueStream().map(Json::write).collect(joining(", ", "[", "]"))
                : Json.write(value);
    }

    private JsonText append(JsonPointer container, List<JsonPointer> children, String label, JsonNode value) {
        Span whole = find(container).orElseThrow();
        String outer = indentAt(whole.start());
        if (children.isEmpty()) {
            int end = text.substring(0, whole.end() - 1).stripTrailing().length();
            return splice(
                    end, whole.end() - 1, "\n" + outer + INDENT + label + layOut(value, outer + INDENT) + "\n" + outer);
        }
        Span last = find(children.getLast()).orElseThrow();
        String indent = last.line() == whole.line() ? outer + INDENT : indentAt(last.start());
        OptionalInt comma = commaAfter(last);
        Matcher rest =
                REST_OF_LINE.matcher(text).region(comma.isPresent() ? comma.getAsInt() + 1 : last.end(), text.length());
        int at = rest.lookingAt() ? rest.end() : last.end();
        JsonText added = splice(at, at, "\n" + indent + label + layOut(value, indent) + (comma.isPresent() ? "," : ""));
        return comma.isPresent() ? added : added.splice(last.end(), last.end(), ",");
    }

    private OptionalInt commaAfter(Span span) {
        Matcher comma = COMMA.matcher(text).region(span.end(), text.length());
        return comma.lookingAt() ? OptionalInt.of(comma.start(1)) : OptionalInt.empty();
    }

    private String indentAt(int offset) {
        String line = text.substring(text.lastIndexOf('\n', offset) + 1, offset);
        return line.substring(0, line.length() - line.stripLeading().length());
    }

    private JsonText splice(int start, int end, String replacement) {
        return new JsonText(text.substring(0, start)
                + (text.contains("\r\n") ? replacement.replace("\n", "\r\n") : replacement)
                + text.substring(end));
    }

    private Optional<Span> find(JsonPointer place) {
        try (JsonParser parser = READER.createParser(text.toCharArray())) {
            parser.nextToken();
            TokenStreamLocation start = parser.currentTokenLocation();
            for (JsonPointer rest = place; !rest.matches(); rest = rest.tail()) {
                Optional<TokenStreamLocation> child = enter(parser, rest);
                if (child.isEmpty()) {
                    return Optional.empty();
                }
                start = child.get();
            }
            int valueStart = (int) parser.currentTokenLocation().getCharOffset();
            parser.skipChildren().finishToken();
            int end = parser.currentToken() == null
                    ? 0
                    : parser.currentToken() == JsonToken.VALUE_STRING
                            ? (int) parser.currentLocation().getCharOffset()
                            : (int) parser.currentTokenLocation().getCharOffset()
                                    + parser.getString().length();
            return Optional.of(new Span((int) start.getCharOffset(), valueStart, end, start.getLineNr()));
        }
    }

    /** Moves from a container's start to the value of one child, and returns where that child begins. */
    private static Optional<TokenStreamLocation> enter(JsonParser parser, JsonPointer child) {
        boolean isObject = parser.isExpectedStartObjectToken();
        if (!isObject && !parser.isExpectedStartArrayToken()) {
            return Optional.empty();
        }
        for (int index = 0; !parser.nextToken().isStructEnd(); index++) {
            TokenStreamLocation start = parser.currentTokenLocation();
            boolean found = isObject ? child.matchesProperty(parser.currentName()) : child.matchesElement(index);
            if (isObject) {
                parser.nextToken();
            }
            if (found) {
                return Optional.of(start);
            }
            parser.skipChildren();
        }
        return Optional.empty();
    }
}
