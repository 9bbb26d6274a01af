package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.openapi.BodyFormat.Kind;
import dev.codemode.connectors.openapi.internal.syntax.MediaTypes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Reads an operation's request body: the media types that it can be sent in, and what a script may give for it. */
final class BodyReader {
    private static final String JSON_PATCH = "application/json-patch+json";

    record Body(RequestBody formats, JsonNode schema) {}

    private record Offer(BodyFormat format, JsonNode schema) {}

    private final Document document;
    private final Composition composition;

    BodyReader(Document document) {
        this.document = document;
        this.composition = new Composition(document::at);
    }

    /** A body that the document does not describe, or whose description was skipped, may be any JSON. */
    Optional<Body> read(JsonNode reference) {
        if (!reference.isObject()) {
            return Optional.empty();
        }
        JsonNode content = document.follow(reference).path("content");
        boolean hasValidType = content.propertyNames().stream().anyMatch(type -> MediaTypes.isValid(type.strip()));
        List<Offer> offers = (content.isEmpty() ? Json.object().set(MediaTypes.JSON, Json.object()) : content)
                .propertyStream()
                .filter(type -> !hasValidType || isUsable(type.getKey().strip()))
                .flatMap(type -> offers(type.getKey().strip(), document.follow(type.getValue())))
                .sorted(Comparator.comparing((Offer offer) -> offer.format().kind())
                        .thenComparingInt(offer -> rank(offer.format().mediaType())))
                .collect(Collectors.toCollection(ArrayList::new));
        if (!offers.isEmpty() && offers.getFirst().format().kind() == Kind.MULTIPART) {
            offers.set(0, withUnmarkedFiles(offers.getFirst()));
        }
        return offers.isEmpty()
                ? Optional.empty()
                : Optional.of(new Body(
                        new RequestBody(offers.stream().map(Offer::format).toList()), schemaOf(offers)));
    }

    private boolean isUsable(String type) {
        if (!MediaTypes.isValid(type)) {
            document.warn("skipped the bodies of the type %s: it is no media type".formatted(Json.quote(type)));
        }
        return MediaTypes.isValid(type);
    }

    private Offer withUnmarkedFiles(Offer offer) {
        UnmarkedFiles files = new UnmarkedFiles(document);
        JsonNode schema = files.widen(offer.schema());
        BodyFormat format = offer.format();
        Map<String, FieldEncoding> encodings = new HashMap<>(format.encodings());
        files.names()
                .forEach(name -> encodings.put(
                        name, encodings.getOrDefault(name, FieldEncoding.NONE).declaredAsText()));
        return new Offer(
                new BodyFormat(format.mediaType(), format.kind(), format.shape(), Map.copyOf(encodings)), schema);
    }

    private Stream<Offer> offers(String declared, JsonNode content) {
        JsonNode schema = content.path("schema");
        List<JsonNode> parts = composition.parts(schema);
        boolean isBinary = parts.stream().anyMatch(Keywords::isBinary);
        String meant =
                declared.contains("form-data") ? MediaTypes.MULTIPART : isBinary ? MediaTypes.BYTES : MediaTypes.JSON;
        String type = MediaTypes.isValid(declared) ? declared : meant;
        if (!type.equals(declared)) {
            document.warn("%s is no media type, so such a body is sent as %s".formatted(Json.quote(declared), type));
        }
        Map<String, FieldEncoding> encodings = new HashMap<>();
        content.path("encoding")
                .forEachEntry((field, encoding) -> encodings.put(field, FieldEncoding.of(encoding, document)));
        String shape = parts.stream()
                .map(part -> part.has("properties") ? "object" : Json.text(part.path("type")))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse("");
        Kind kind = Kind.of(type);
        if (kind == Kind.RAW || (kind == Kind.JSON && isBinary)) {
            boolean isBase64 = parts.stream()
                    .flatMap(part -> Stream.of(part.path("format"), part.path("contentEncoding")))
                    .anyMatch(word -> Json.text(word).equals("base64"));
            return Stream.of(raw(type, isBase64 ? Kind.BASE64 : Kind.RAW, isBinary ? "" : shape));
        }
        Offer offer = new Offer(new BodyFormat(type, kind, shape, Map.copyOf(encodings)), schema);
        if (kind != Kind.JSON && composition.branches(schema).stream().noneMatch(BodyReader::describesFields)) {
            // A script names the fields itself, or writes the whole text.
            List<String> types = shape.equals("string") && kind == Kind.FORM
                    ? List.of("string", "object")
                    : List.of("object", "string");
            return Stream.of(new Offer(
                    offer.format(), Json.object().set("type", Json.mapper().valueToTree(types))));
        }
        if (MediaTypes.essence(type).equals("*/*") && parts.stream().allMatch(JsonNode::isEmpty)) {
            return Stream.of(offer, raw(type, Kind.RAW, ""));
        }
        // A JSON Patch is a list, whatever schema it shares with the operation's other types.
        return MediaTypes.essence(type).equals(JSON_PATCH)
                        && shape.equals("object")
                        && parts.stream().noneMatch(part -> part.has("properties"))
                ? Stream.of(
                        offer,
                        new Offer(
                                new BodyFormat(type, kind, "array", Map.of()),
                                Json.object().put("type", "array")))
                : Stream.of(offer);
    }

    /** The preferred type's schema, or that of a type which can carry what the preferred one cannot. */
    private JsonNode schemaOf(List<Offer> offers) {
        Offer preferred = offers.getFirst();
        List<JsonNode> schemas = new ArrayList<>(List.of(preferred.schema()));
        for (Offer other : offers) {
            BodyFormat format = other.format();
            boolean addsSomething = switch (format.kind()) {
                case JSON -> !format.shape().equals(preferred.format().shape());
                case FORM -> false;
                case MULTIPART -> hasFileField(other.schema());
                case RAW, BASE64 -> format.shape().isEmpty() || format.shape().equals("string");
            };
            if (addsSomething && !schemas.contains(other.schema())) {
                schemas.add(other.schema());
            }
        }
        return schemas.size() == 1
                ? preferred.schema()
                : Json.object()
                        .set(
                                "anyOf",
                                Json.array()
                                        .addAll(schemas.stream()
                                                .map(schema -> schema.isObject() ? schema : Json.object())
                                                .toList()));
    }

    private boolean hasFileField(JsonNode schema) {
        return composition.branches(schema).stream()
                .flatMap(branch -> branch.path("properties").valueStream())
                .flatMap(field -> composition.branches(field).stream())
                .flatMap(field -> Stream.concat(Stream.of(field), composition.branches(field.path("items")).stream()))
                .anyMatch(Keywords::isBinary);
    }

    private static boolean describesFields(JsonNode schema) {
        return schema.has("properties") || schema.has("additionalProperties");
    }

    private static Offer raw(String type, Kind kind, String shape) {
        return new Offer(new BodyFormat(type, kind, shape, Map.of()), OwnSchema.BYTES.reference());
    }

    private static int rank(String type) {
        String essence = MediaTypes.essence(type);
        return essence.equals(MediaTypes.JSON) ? 0 : MediaTypes.isRange(type) ? 3 : essence.equals(JSON_PATCH) ? 2 : 1;
    }
}
