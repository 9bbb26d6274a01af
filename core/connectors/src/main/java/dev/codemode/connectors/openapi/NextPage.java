package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.http.Urls;
import dev.codemode.connectors.openapi.internal.syntax.Pair;
import dev.codemode.connectors.openapi.internal.syntax.Place;
import dev.codemode.connectors.openapi.internal.syntax.Style;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Turns a {@code Link} to the next page into arguments of the same tool. A script is never let to request an address of
 * its choice, since the policy could not tell which operation that is.
 */
record NextPage(Operation operation, Presets presets) {
    private static final Pattern LINK = Pattern.compile("<([^<>]*+)>((?:\"[^\"]*+\"|[^<\"])*+)");
    private static final Pattern RELATIONS = Pattern.compile("(?i);\\s*rel\\s*=\\s*(\"[^\"]*+\"|[^\\s;,]*+)");

    /** Nothing if there is no such link, or if the arguments cannot tell it from the page that they gave. */
    Optional<JsonNode> argumentsFor(String links, URI requested, JsonNode arguments) {
        return LINK.matcher(links)
                .results()
                .filter(link -> RELATIONS
                        .matcher(link.group(2))
                        .results()
                        .flatMap(relations -> Stream.of(relations.group(1).split("[\"\\s]", -1)))
                        .anyMatch("next"::equalsIgnoreCase))
                .findFirst()
                .flatMap(link ->
                        Urls.resolve(requested, Document.escaped(link.group(1).strip())))
                .map(next -> argumentsOf(next, arguments))
                .filter(next -> !next.equals(arguments));
    }

    private JsonNode argumentsOf(URI next, JsonNode before) {
        Map<String, List<String>> query = new LinkedHashMap<>();
        Stream.ofNullable(next.getRawQuery())
                .flatMap(text -> Stream.of(text.split("&", -1)))
                .map(Pair::parse)
                .filter(pair -> !pair.name().isEmpty() && !presets.has(Place.QUERY, pair.name()))
                .forEach(pair -> query.computeIfAbsent(pair.name(), _ -> new ArrayList<>())
                        .add(pair.value()));
        List<Pair> inPath = operation.template().valuesIn(next.getRawPath());
        ObjectNode arguments = Json.object().setAll(before.asObject());
        for (Parameter parameter : operation.parameters()) {
            SchemaView schema = operation.arguments().member(parameter.key());
            if (parameter.place() == Place.PATH) {
                inPath.stream()
                        .filter(pair -> pair.name().equals(parameter.name()))
                        .forEach(pair ->
                                arguments.set(parameter.key(), typed(List.of(pair.value()), parameter, schema)));
            } else if (parameter.place() == Place.QUERY) {
                List<String> texts = query.remove(parameter.name());
                if (texts != null && (schema.hasType("string") || !texts.equals(List.of("")))) {
                    arguments.set(parameter.key(), typed(texts, parameter, schema));
                } else if (!isRequired(parameter)) {
                    arguments.remove(parameter.key());
                }
            }
        }
        return withUnlisted(arguments, query);
    }

    private static JsonNode withUnlisted(ObjectNode arguments, Map<String, List<String>> query) {
        ObjectNode options = Json.object();
        arguments.path(HttpOptions.KEY).forEachEntry(options::set);
        options.remove("query");
        query.forEach((name, texts) -> options.withObjectProperty("query")
                .set(
                        name,
                        texts.size() == 1
                                ? Json.string(texts.getFirst())
                                : Json.mapper().valueToTree(texts)));
        return options.isEmpty() ? arguments.without(HttpOptions.KEY) : arguments.set(HttpOptions.KEY, options);
    }

    private boolean isRequired(Parameter parameter) {
        return operation
                .tool()
                .inputSchema()
                .path("required")
                .valueStream()
                .map(Json::text)
                .anyMatch(parameter.key()::equals);
    }

    private static JsonNode typed(List<String> texts, Parameter parameter, SchemaView schema) {
        if (parameter.style().equals(Style.JSON)) {
            return Json.parseOrKeep(texts.getLast());
        }
        if (!schema.hasType("array")
                && (texts.size() == 1 || schema.keyword("type").isPresent())) {
            return typed(texts.getLast(), schema);
        }
        return Json.array()
                .addAll(texts.stream()
                        .flatMap(text -> parameter.style().explode()
                                ? Stream.of(text)
                                : Stream.of(text.split(
                                        Pattern.quote(parameter.style().separator()), -1)))
                        .map(text -> typed(text, schema.items()))
                        .toList());
    }

    private static JsonNode typed(String text, SchemaView schema) {
        return schema.hasType("string") || schema.keyword("type").isEmpty()
                ? Json.string(text)
                : Json.parseOrKeep(text);
    }
}
