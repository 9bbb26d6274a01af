package dev.codemode.snippets.internal;

import dev.codemode.catalog.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What became of one literal of a script in a snippet. Slots are stored as JSON. */
public sealed interface Slot {
    record Constant(JsonNode value) implements Slot {}

    record Whole(String parameter) implements Slot {}

    /** A string that the script split, and that is now a list. See {@link SplitList}. */
    record Items(String parameter, String separator, boolean numbers) implements Slot {}

    /** A string in which texts and parameters alternate, with a text at each end. */
    record Phrase(List<String> texts, List<String> parameters, Set<String> numbers) implements Slot {}

    default JsonNode toJson() {
        ObjectNode json = Json.object();
        return switch (this) {
            case Constant(JsonNode value) -> json.set("value", value);
            case Whole(String parameter) -> json.put("parameter", parameter);
            case Items(String parameter, String separator, boolean numbers) ->
                json.put("parameter", parameter).put("separator", separator).put("numbers", numbers);
            case Phrase(List<String> texts, List<String> parameters, Set<String> numbers) -> {
                texts.forEach(json.putArray("texts")::add);
                parameters.forEach(json.putArray("parameters")::add);
                numbers.forEach(json.putArray("numbers")::add);
                yield json;
            }
        };
    }

    /** The arguments with which a snippet does what its script would do with these literals, if there are any. */
    static Optional<ObjectNode> argumentsFor(JsonNode slots, JsonNode literals) {
        ObjectNode arguments = Json.object();
        for (int i = 0; i < slots.size(); i++) {
            Optional<Map<String, JsonNode>> values = read(slots.path(i)).match(literals.path(i));
            if (values.isEmpty()) {
                return Optional.empty();
            }
            for (Map.Entry<String, JsonNode> value : values.get().entrySet()) {
                JsonNode earlier = arguments.putIfAbsent(value.getKey(), value.getValue());
                if (earlier != null && !earlier.equals(value.getValue())) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(arguments);
    }

    private static Slot read(JsonNode json) {
        String parameter = Json.text(json.path("parameter"));
        if (json.has("value")) {
            return new Constant(json.path("value"));
        }
        if (json.has("separator")) {
            return new Items(parameter, Json.text(json.path("separator")), Json.isTrue(json.path("numbers")));
        }
        Function<String, List<String>> strings =
                key -> json.path(key).valueStream().map(Json::text).toList();
        return json.has("texts")
                ? new Phrase(strings.apply("texts"), strings.apply("parameters"), Set.copyOf(strings.apply("numbers")))
                : new Whole(parameter);
    }

    private Optional<Map<String, JsonNode>> match(JsonNode literal) {
        return switch (this) {
            case Constant(JsonNode value) -> value.equals(literal) ? Optional.of(Map.of()) : Optional.empty();
            case Whole(String parameter) -> Optional.of(Map.of(parameter, literal));
            case Items(String parameter, String separator, boolean numbers) ->
                literal.stringValueOpt().map(text -> Map.of(parameter, SplitList.items(text, separator, numbers)));
            case Phrase phrase -> literal.stringValueOpt().flatMap(text -> match(phrase, text));
        };
    }

    private static Optional<Map<String, JsonNode>> match(Phrase phrase, String text) {
        Map<String, JsonNode> values = new LinkedHashMap<>();
        int position = phrase.texts().getFirst().length();
        for (int i = 0; i < phrase.parameters().size(); i++) {
            String next = phrase.texts().get(i + 1);
            int end =
                    i + 1 == phrase.parameters().size() ? text.length() - next.length() : text.indexOf(next, position);
            if (end < position) {
                return Optional.empty();
            }
            String name = phrase.parameters().get(i);
            String part = text.substring(position, end);
            boolean isNumber = phrase.numbers().contains(name);
            if (isNumber && !Scalars.isNumber(part)) {
                return Optional.empty();
            }
            JsonNode value = isNumber ? Json.parse(part) : Json.string(part);
            if (!values.computeIfAbsent(name, _ -> value).equals(value)) {
                return Optional.empty();
            }
            position = end + next.length();
        }
        return Optional.of(values)
                .filter(_ -> text.startsWith(phrase.texts().getFirst())
                        && text.endsWith(phrase.texts().getLast()));
    }
}
