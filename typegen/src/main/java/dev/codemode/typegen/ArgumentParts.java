package dev.codemode.typegen;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Shows the types at some places within a tool's argument. */
final class ArgumentParts {
    private static final int MAX_PARTS = 4;
    private static final int COMMENT_CHARS = 240;

    /** A type, the name that its parts are named after, and what is said of it where it stands. */
    private record Found(Type type, String name, String comment) {}

    private record Part(String path, List<Found> alternatives) {}

    private ArgumentParts() {}

    static String describe(Signature signature, List<List<String>> places, int maxChars) {
        Found root = new Found(signature.argument(), TypeNames.ofArgument(signature.named()), "");
        Map<String, Part> byPath = new LinkedHashMap<>();
        places.stream().map(place -> follow(root, place)).forEach(part -> byPath.putIfAbsent(part.path(), part));
        List<Part> parts = byPath.values().stream().limit(MAX_PARTS).toList();
        List<Excerpt> excerpts = new ArrayList<>();
        for (Part part : parts) {
            excerpts.add(Excerpt.of(
                    Type.anyOf(part.alternatives().stream().map(Found::type)),
                    part.alternatives().getFirst().name(),
                    Detail.FOR_ARGUMENT,
                    maxChars / parts.size()));
        }
        Aliases aliases = new Aliases(excerpts.stream().map(Excerpt::type).toList(), Excerpt.shownBy(excerpts));
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < parts.size(); i++) {
            String comment = parts.get(i).alternatives().getFirst().comment();
            text.append(TypeWriter.comment(Comments.shorten(comment, COMMENT_CHARS), ""))
                    .append("%s: %s\n"
                            .formatted(
                                    parts.get(i).path(),
                                    TypeWriter.write(
                                            aliases.resolve(excerpts.get(i).type()), "")));
        }
        aliases.declared().forEach(alias -> text.append(alias.declaration()));
        return text.toString();
    }

    /** As far as the place exists, so an unknown key leads to the object that lacks it. */
    private static Part follow(Found root, List<String> place) {
        Part part = new Part("args", List.of(root));
        for (String key : place) {
            List<Found> within = new ArrayList<>();
            Set<Definition> seen = new HashSet<>();
            part.alternatives().forEach(found -> step(found.type(), found.name(), key, seen, within));
            if (within.isEmpty()) {
                break;
            }
            part = new Part(part.path() + accessor(key), within);
        }
        return part;
    }

    private static void step(Type type, String name, String key, Set<Definition> seen, List<Found> within) {
        switch (type) {
            case Type.Named(Definition definition)
            when seen.add(definition) -> step(definition.content().type(), definition.name(), key, seen, within);
            case Type.Union _, Type.Intersection _ ->
                TypeParts.of(type).forEach(part -> step(part, name, key, seen, within));
            case Type.ArrayOf(Type element) when isIndex(key) -> within.add(new Found(element, name, ""));
            case Type.Shape shape ->
                shape.properties().stream()
                        .filter(property -> property.name().equals(key))
                        .map(property ->
                                new Found(property.type(), TypeNames.ofProperty(name, key), property.comment()))
                        .forEach(within::add);
            case Type.Named _, Type.ArrayOf _, Type.Tuple _, Type.Word _ -> {}
        }
    }

    private static String accessor(String key) {
        return isIndex(key)
                ? "[" + key + "]"
                : Identifiers.isPropertyName(key) ? "." + key : "[" + Json.quote(key) + "]";
    }

    private static boolean isIndex(String key) {
        return key.matches("\\d+");
    }
}
