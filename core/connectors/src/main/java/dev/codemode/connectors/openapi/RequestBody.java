package dev.codemode.connectors.openapi;

import dev.codemode.connectors.openapi.BodyFormat.Kind;
import dev.codemode.connectors.openapi.internal.syntax.MediaTypes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** The media types in which an operation takes a body, the preferred one first, and the choice among them. */
record RequestBody(List<BodyFormat> formats) {
    static final String KEY = "body";
    static final RequestBody NONE = new RequestBody(List.of());

    /** The one that suits the value: a file cannot go as JSON if it can go as itself. */
    BodyFormat formatFor(JsonNode value, SchemaView schema) {
        boolean isFile = Blob.isOne(value)
                || (Blob.isByteArray(value)
                        && first(format -> format.shape().equals("array")).isEmpty());
        String own = value.path("mimeType").asString("");
        return first(format ->
                        isFile && format.takesBytes() && !own.isEmpty() && MediaTypes.covers(format.mediaType(), own))
                .or(() -> first(format -> isFile && format.takesBytes() && !MediaTypes.isText(format.mediaType())))
                .or(() -> first(format -> isFile && format.takesBytes() && schema.isBytes()))
                .or(() -> first(format -> format.kind() == Kind.MULTIPART && Multipart.hasFiles(value, schema)))
                .or(() -> first(format -> format.fits(value)))
                .orElse(formats.getFirst());
    }

    /** For a {@code Content-Type} that a script has set, which the document need not list. */
    BodyFormat formatFor(JsonNode value, String contentType) {
        BodyFormat raw = new BodyFormat(contentType, Kind.RAW, "", Map.of());
        return first(format -> MediaTypes.essence(format.mediaType()).equals(MediaTypes.essence(contentType)))
                .map(format -> format.labelled(contentType))
                .orElseGet(() -> {
                    Kind kind = Kind.of(contentType);
                    if (raw.fits(value)
                            && (kind == Kind.RAW || formats.getFirst().takesBytes())) {
                        return raw;
                    }
                    return new BodyFormat(contentType, kind == Kind.RAW ? Kind.JSON : kind, "", Map.of());
                });
    }

    private Optional<BodyFormat> first(Predicate<BodyFormat> test) {
        return formats.stream().filter(test).findFirst();
    }
}
