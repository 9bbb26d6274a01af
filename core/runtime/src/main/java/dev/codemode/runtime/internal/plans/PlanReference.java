package dev.codemode.runtime.internal.plans;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A reference in a plan, such as {@code $t1.result.items[0].name}, {@code $t1.error.message} or {@code $arg.repo}.
 *
 * @param source a task's id, or {@link #ARGUMENT}
 * @param path JavaScript literals: the keys that lead from the source's value to this one
 */
record PlanReference(String source, List<String> path) {
    static final String ARGUMENT = "$arg";

    /** In a text. Braces mark where a reference ends, and a second dollar sign makes it plain text. */
    static final Pattern IN_TEXT = pattern("[\\p{L}\\p{N}_@-]++");

    /** In JavaScript, where a hyphen is a minus, and a string holds no reference. */
    static final Pattern IN_CODE = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|"
            + pattern("[\\p{L}\\p{N}_]++(?!\\()").pattern());

    private static final Pattern STEP = Pattern.compile("\\.([^.\\[]+)|\\[(\\d+)]|\\[\"([^\"]*)\"]");

    /** Nothing for a match that is escaped, or is a string. */
    static Optional<PlanReference> of(MatchResult match) {
        if (match.group("path") == null || match.group("escape") != null) {
            return Optional.empty();
        }
        Stream<String> steps = STEP.matcher(match.group("path"))
                .results()
                .map(step -> Json.quote(step.group(step.group(1) != null ? 1 : step.group(2) != null ? 2 : 3)));
        return Optional.of(new PlanReference(
                Objects.requireNonNullElse(match.group("id"), ARGUMENT),
                Stream.concat("error".equals(match.group("part")) ? Stream.of("\"error\"") : Stream.empty(), steps)
                        .toList()));
    }

    static Stream<PlanReference> in(Pattern pattern, String text) {
        return pattern.matcher(text).results().flatMap(match -> of(match).stream());
    }

    /** An expression that throws, and says what is there, if the path leads nowhere. */
    String strictly() {
        return Stream.concat(Stream.of(Json.quote(source)), path.stream()).collect(joining(", ", "at(", ")"));
    }

    /** An expression that is undefined if the path leads nowhere, which a condition may well be asking about. */
    String leniently() {
        return (source.equals(ARGUMENT) ? "arg" : "deps[" + Json.quote(source) + "]")
                + path.stream().map(key -> "?.[" + key + "]").collect(joining());
    }

    private static Pattern pattern(String key) {
        return Pattern.compile(
                "(?<escape>\\$)?\\$(?:\\{|(?<bare>))(?:(?<id>[\\w-]++)\\.(?<part>result|error)\\b|arg(?=[.\\[}]|$))"
                        + "(?<path>(?:\\." + key + "|\\[\\d++]|\\[\"[^\"]*+\"])*+)(?:\\k<bare>|})");
    }
}
