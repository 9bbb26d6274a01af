package dev.codemode.runtime.internal.run;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.common.JsonTrees;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.typegen.Shapes;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * An error that a script gets by taking a value for something that it is not.
 *
 * @param emptyValue "undefined" or "null" if the script used that as an object, else empty
 * @param member what the script wanted of the value, such as {@code map}, or empty
 * @param line the text of the line that failed
 */
record ShapeError(String emptyValue, String member, String line) {
    private static final String ITERATOR = "Symbol.iterator";
    private static final int MAX_TYPE_CHARS = 800;
    private static final int MAX_LISTED_RESULTS = 3;

    private static final Pattern EMPTY = Pattern.compile(
            "TypeError: Cannot (?:\\w+ property '(.*)' of|convert undefined or null to object:) (undefined|null)");
    private static final Pattern NO_FUNCTION = Pattern.compile("(?s)TypeError: .*\\.([\\w$]+) is not a function");
    private static final Pattern OTHER =
            Pattern.compile("(?s)TypeError: .* is not (an Object|a function|a string)|SyntaxError: .* JSON.*");

    /**
     * One of the reads that watch.js lists.
     *
     * @param path the keys from the source's whole value on, ending with the one that was read
     * @param holder a sample of what that key was read from, or of the whole value if the path is empty
     */
    private record Read(String source, List<String> path, String found, JsonNode holder) {
        static Read of(JsonNode read) {
            return new Read(
                    Json.text(read.path("source")),
                    read.path("path").valueStream().map(Json::text).toList(),
                    Json.text(read.path("found")),
                    read.path("holder"));
        }

        String key() {
            return path.isEmpty() ? "" : path.getLast();
        }
    }

    static Optional<ShapeError> of(Failure failure, String code) {
        String message = failure.message();
        if (failure.code() != ErrorCode.SCRIPT_ERROR) {
            return Optional.empty();
        }
        String line =
                code.lines().skip(Math.max(0, failure.line() - 1)).findFirst().orElse("");
        Matcher empty = EMPTY.matcher(message);
        if (empty.matches()) {
            return Optional.of(new ShapeError(
                    empty.group(2), Optional.ofNullable(empty.group(1)).orElse(""), line));
        }
        Matcher noFunction = NO_FUNCTION.matcher(message);
        if (noFunction.matches()) {
            return Optional.of(new ShapeError("", noFunction.group(1), line));
        }
        if (message.startsWith("TypeError: ") && message.endsWith(" is not iterable")) {
            return Optional.of(new ShapeError("", ITERATOR, line));
        }
        boolean parsedUndefined = message.equals("SyntaxError: Unexpected token u in JSON at position 0");
        return OTHER.matcher(message).matches()
                ? Optional.of(new ShapeError(parsedUndefined ? "undefined" : "", "", line))
                : Optional.empty();
    }

    /** Names the read that is to blame. Where that is in doubt, it also gives the types of the latest results. */
    String hint(JsonNode watched) {
        List<Read> suspects = watched.path("empty")
                .valueStream()
                .map(Read::of)
                .filter(read -> emptyValue.isEmpty()
                        ? read.key().equals(member)
                        : read.found().equals(emptyValue))
                .toList();
        Optional<Read> last = watched.optional("last").map(Read::of);
        Optional<Read> sure = suspects.stream()
                .filter(read -> emptyValue.isEmpty() || isOnLine(read.key(), member))
                .findFirst()
                .or(() -> last.filter(suspects::contains))
                .or(() -> suspects.stream()
                        .filter(read -> isOnLine(read.key(), ""))
                        .findFirst())
                // A string or a number cannot be watched, but the read that gave it can.
                .or(() -> last.filter(read -> emptyValue.isEmpty() && isOnLine(read.key(), member)));
        if (sure.isPresent()) {
            return describe(sure.get());
        }
        List<Read> likely = Stream.concat(
                        suspects.stream().limit(1),
                        last.filter(read -> read.found().equals("value")).stream())
                .filter(read -> read.path().size() > 1 || !read.found().equals("value"))
                .limit(1)
                .toList();
        Stream<Read> results = watched.path("results")
                .valueStream()
                .map(Read::of)
                .filter(result -> likely.stream()
                        .noneMatch(
                                read -> read.path().size() == 1 && read.source().equals(result.source())))
                .limit(MAX_LISTED_RESULTS);
        return Stream.concat(likely.stream(), results).map(ShapeError::describe).collect(joining("\n"));
    }

    /** Whether the line has the key, followed by the next one if that is given. */
    private boolean isOnLine(String key, String next) {
        String after = next.isEmpty() ? "" : "\\W{1,4}" + Pattern.quote(next);
        return !key.isEmpty()
                && Pattern.compile("(?<![\\w$])" + Pattern.quote(key) + after + "(?![\\w$])")
                        .matcher(line)
                        .find();
    }

    private static String describe(Read read) {
        String whole = read.source().startsWith("$results[") ? read.source() : "The result of " + read.source();
        String subject = read.path().size() < 2
                ? whole
                : "%s, at `%s`,"
                        .formatted(
                                whole,
                                accessors(read.path().subList(0, read.path().size() - 1)));
        if (read.holder().isArray() && read.holder().isEmpty()) {
            return subject + " is an empty array.";
        }
        String fault = read.path().isEmpty() || read.found().equals("value")
                ? "has the type"
                : read.key().equals(ITERATOR)
                        ? "is not an array. Its type is"
                        : "has %s `%s`. Its type is"
                                .formatted(read.found().equals("null") ? "null for" : "no", accessor(read.key()));
        return "%s %s %s".formatted(subject, fault, typeOf(read.holder())) + aboutJsonText(read.holder());
    }

    /** A server that boxes a file's text leaves it unparsed, and the script's next mistake would be about that. */
    private static String aboutJsonText(JsonNode holder) {
        return holder.propertyStream()
                .filter(field -> Json.isContainer(Json.text(field.getValue())))
                .findFirst()
                .map(field -> ", where JSON.parse of `%s` gives %s"
                        .formatted(
                                accessor(field.getKey()),
                                typeOf(JsonTrees.parseOrMissing(Json.text(field.getValue())))))
                .orElse("");
    }

    private static String typeOf(JsonNode sample) {
        return Shapes.describe(sample, MAX_TYPE_CHARS);
    }

    private static String accessors(List<String> path) {
        return path.stream().map(ShapeError::accessor).collect(joining());
    }

    private static String accessor(String key) {
        return Identifiers.isPropertyName(key) ? "." + key : "[" + (key.matches("\\d+") ? key : Json.quote(key)) + "]";
    }
}
