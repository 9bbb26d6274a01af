package dev.codemode.typegen;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The values that a shape keeps for a field such as {@code status}, each with who has seen it. No test of form tells a
 * programmer's word from a person's name, so a value is kept only if all of its words are on a fixed list.
 */
final class ObservedValues {
    /** An object from each value to its witnesses, or {@code false} for a field that turned out to hold data. */
    private static final String KEYWORD = "x-values";

    private static final int MAX_VALUES = 12;

    /** Enough to tell that two named users have seen a value, even if the unnamed local one has too. */
    private static final int MAX_WITNESSES = 3;

    private static final Pattern WELL_FORMED = Pattern.compile("[A-Za-z][A-Za-z _.()-]{0,31}");
    private static final int MAX_WORDS = 4;
    private static final Set<String> VOCABULARY = Words.load("value-words.txt");
    private static final Pattern PREFIX = Pattern.compile("^(un|re)(?=.{4})");
    private static final Pattern ENDING = Pattern.compile("(?<=.{3})(ed|ing|ly|s)$");

    private static final Set<String> FIELDS = Words.setOf("""
            status state type kind phase stage level severity priority mode role visibility tier outcome conclusion
            resolution source""");

    /** Under or beside one of these, even a common word says something about a person. */
    private static final Set<String> PERSONAL = Words.setOf("""
            allergy asylum blood citizenship clinical criminal diagnosis disability disease employment ethnicity gender
            hiv immigration marital medical medication password patient political pregnancy race relationship religion
            secret sex sexual smoking symptom vaccination veteran visa""");

    /** Beside one of these, {@code state} is a place, and "IN" or "OK" is where somebody lives. */
    private static final Set<String> POSTAL = Words.setOf("city country county postal postcode street zip zipcode");

    private ObservedValues() {}

    /** Adds the values of an object's fields to their schemas. */
    static void note(JsonNode object, ObjectNode properties, String witness) {
        object.forEachEntry((key, value) -> {
            String text = Json.text(value);
            if (text.isEmpty() || !isCategory(key, object)) {
                return;
            }
            ObjectNode schema = properties.path(key).asObject();
            List<String> words = WELL_FORMED.matcher(text).matches() ? Words.in(text) : List.of();
            if (words.isEmpty() || words.size() > MAX_WORDS) {
                schema.put(KEYWORD, false);
            } else if (words.stream().allMatch(ObservedValues::isCommon)) {
                schema.putObject(KEYWORD).putArray(text).add(witness);
            }
        });
    }

    static boolean isPersonal(String name) {
        return Words.in(name).stream().map(Words::singular).anyMatch(PERSONAL::contains);
    }

    /** Gives the third schema the values of the first two. */
    static void unite(JsonNode a, JsonNode b, ObjectNode both) {
        List<JsonNode> sides = List.of(a.path(KEYWORD), b.path(KEYWORD));
        Set<String> values = new TreeSet<>();
        sides.forEach(side -> values.addAll(side.propertyNames()));
        if (values.size() > MAX_VALUES || sides.stream().anyMatch(JsonNode::isBoolean)) {
            both.put(KEYWORD, false);
            return;
        }
        for (String value : values) {
            sides.stream()
                    .flatMap(side -> side.path(value).valueStream())
                    .distinct()
                    .limit(MAX_WITNESSES)
                    .forEach(both.withObjectProperty(KEYWORD).putArray(value)::add);
        }
    }

    /** The values of a field's schema that pass the test, which is also given their witnesses. */
    static List<String> of(JsonNode schema, BiPredicate<String, List<String>> mayShow) {
        return schema.path(KEYWORD)
                .propertyStream()
                .filter(value -> mayShow.test(
                        value.getKey(),
                        value.getValue().valueStream().map(Json::text).toList()))
                .map(value -> value.getKey())
                .toList();
    }

    /** Changes the schema. */
    static JsonNode removeFrom(JsonNode schema) {
        schema.asObject().remove(KEYWORD);
        Shapes.members(schema).forEach(ObservedValues::removeFrom);
        return schema;
    }

    private static boolean isCategory(String key, JsonNode object) {
        List<String> words = Words.in(key);
        if (words.isEmpty() || !FIELDS.contains(words.getLast())) {
            return false;
        }
        boolean mayBePlace = words.getLast().equals("state");
        return object.propertyNames().stream()
                .noneMatch(name -> isPersonal(name)
                        || (mayBePlace && Words.in(name).stream().anyMatch(POSTAL::contains)));
    }

    private static boolean isCommon(String word) {
        return Stream.of(word, PREFIX.matcher(word).replaceFirst("")).anyMatch(ObservedValues::isFormOfListed);
    }

    /** Also "closed", "shipped" and "denied", given "close", "ship" and "deny". */
    private static boolean isFormOfListed(String word) {
        String stem = ENDING.matcher(word).replaceFirst("");
        return VOCABULARY.contains(word)
                || (!stem.equals(word)
                        && Stream.of(stem, stem + "e", stem.replaceFirst("(.)\\1$", "$1"), stem.replaceFirst("i$", "y"))
                                .anyMatch(VOCABULARY::contains));
    }
}
