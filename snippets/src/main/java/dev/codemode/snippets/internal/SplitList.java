package dev.codemode.snippets.internal;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import tools.jackson.databind.JsonNode;

/**
 * A list that a script spells as a string, and splits.
 *
 * @param separator a regular expression
 * @param joiner a text that it matches
 * @param callChars the length of the call of {@code split} that follows the literal, or 0 if that is on a variable
 * @param numbers whether the script makes numbers of the items
 */
record SplitList(String separator, String joiner, int callChars, boolean numbers) {
    private static final String CALL = """
            \\s*(?:\\.trim\\(\\)\\s*)?\\.split\\(\\s*\
            (?:(['"`])(?<text>[ ,;|]{1,2}|\\\\n)\\1|/(?<regex>(?:[ ,;+*\\[\\]]|\\\\[sn]){1,8})/g?)\
            \\s*\\)(?=(?<numbers>\\s*\\.map\\(Number\\))?)""";
    private static final Pattern ON_LITERAL = Pattern.compile(CALL);
    private static final List<String> JOINERS = List.of(",", " ", "\n", ";", "|", ", ", "; ");

    /** For the string that ends at that offset, and is the value of the variable unless that is empty. */
    static Optional<SplitList> find(String code, int end, String variable) {
        Matcher call = variable.isEmpty()
                ? ON_LITERAL.matcher(code).region(end, code.length())
                : Pattern.compile("\\b" + variable + CALL).matcher(code);
        if (variable.isEmpty() ? !call.lookingAt() : !call.find()) {
            return Optional.empty();
        }
        String separator = call.group("text") == null
                ? call.group("regex")
                : Pattern.quote(call.group("text").replace("\\n", "\n"));
        int callChars = variable.isEmpty() ? call.end() - end : 0;
        try {
            return JOINERS.stream()
                    .filter(joiner -> joiner.matches(separator) && !"".matches(separator))
                    .findFirst()
                    .map(joiner -> new SplitList(separator, joiner, callChars, call.group("numbers") != null));
        } catch (PatternSyntaxException _) {
            return Optional.empty();
        }
    }

    JsonNode items(String text) {
        return items(text, separator, numbers);
    }

    static JsonNode items(String text, String separator, boolean numbers) {
        return Json.array()
                .addAll(Pattern.compile(separator)
                        .splitAsStream(text.strip())
                        .map(String::strip)
                        .map(item -> numbers && Scalars.isNumber(item) ? Json.parse(item) : Json.string(item))
                        .toList());
    }

    JsonNode join(JsonNode items) {
        return Json.string(items.valueStream().map(Scalars::text).collect(joining(joiner)));
    }
}
