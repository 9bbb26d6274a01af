package dev.codemode.connectors.process;

import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * A command's words, with placeholders for a tool's arguments. A value only ever becomes text within one word, or one
 * word for each element of an array.
 *
 * @param groups words that stand or fall together: a group is left out if one of its arguments is absent or false
 * @param parameters the names that are placeholders. Other braces, as in a jq filter, are text.
 */
public record ArgumentTemplate(List<List<String>> groups, Set<String> parameters) {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]+)}");

    public Stream<String> placeholdersIn(String word) {
        return PLACEHOLDER.matcher(word).results().map(found -> found.group(1)).filter(parameters::contains);
    }

    /** Throws {@link IllegalArgumentException} for a value that the program would take for an option. */
    List<String> fill(JsonNode arguments) {
        List<String> words = new ArrayList<>();
        boolean optionsEnded = false;
        for (List<String> group : groups) {
            if (group.stream().allMatch(word -> isGiven(word, group.size() > 1, arguments))) {
                for (String word : group) {
                    words.addAll(expand(word, group.size() > 1, optionsEnded, arguments));
                    optionsEnded |= word.equals("--");
                }
            }
        }
        return words;
    }

    /** The text with its placeholders filled in, in one pass, so that a value is never read as a template. */
    String fill(String text, JsonNode arguments) {
        return PLACEHOLDER
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        parameters.contains(found.group(1)) ? textOf(arguments.path(found.group(1))) : found.group()));
    }

    private boolean isGiven(String word, boolean inGroup, JsonNode arguments) {
        return placeholdersIn(word)
                .map(arguments::path)
                .noneMatch(value -> value.isMissingNode()
                        || value.isNull()
                        || (inGroup && value.isBoolean() && !value.booleanValue()));
    }

    private List<String> expand(String word, boolean inGroup, boolean optionsEnded, JsonNode arguments) {
        JsonNode whole = placeholdersIn(word)
                .filter(name -> word.equals("{" + name + "}"))
                .map(arguments::path)
                .findFirst()
                .orElse(MissingNode.getInstance());
        if (inGroup && whole.isBoolean()) {
            return List.of();
        }
        List<String> filled = whole.isArray()
                ? whole.valueStream().map(ArgumentTemplate::textOf).toList()
                : List.of(fill(word, arguments));
        for (String text : filled) {
            if (text.startsWith("-") && !word.startsWith("-") && !optionsEnded && !whole.isNumber()) {
                throw new IllegalArgumentException(word + " must not start with -, which would make it an option");
            }
        }
        return filled;
    }

    private static String textOf(JsonNode value) {
        return value.isString() ? value.stringValue() : value.isMissingNode() ? "" : Json.write(value);
    }
}
