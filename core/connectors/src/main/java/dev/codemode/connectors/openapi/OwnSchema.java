package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The named schemas that are codemode's, and no document's. */
enum OwnSchema {
    /**
     * What may stand for a file. A {@code Uint8Array} arrives as an array, whose items are checked only as it is read,
     * since there may be millions. The shape with a {@code byteLength} lets it pass a type check.
     */
    BYTES("Bytes"),
    DOWNLOAD("Download"),
    /** See {@link HttpOptions}. */
    HTTP("Http");

    private static final JsonNode ALL = Json.parse(Text.resource(OwnSchema.class, "schemas.json"));

    private final String title;

    OwnSchema(String title) {
        this.title = title;
    }

    static Optional<OwnSchema> referredToBy(String reference) {
        return Stream.of(values())
                .filter(own -> reference.equals("codemode:" + own.title))
                .findFirst();
    }

    /** Its name under {@code $defs}. */
    String title() {
        return title;
    }

    JsonNode schema() {
        return ALL.path(title);
    }

    /** To stand among a document's schemas, before those are converted. */
    ObjectNode reference() {
        return Json.object().put(Document.REF, "codemode:" + title);
    }
}
