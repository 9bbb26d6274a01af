package dev.codemode.console;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Describes the snippets that one user can call, a path for each. */
final class OpenApiDocument {
    private static final JsonNode FRAME = Json.parse(Text.resource(OpenApiDocument.class, "openapi.json"));

    private OpenApiDocument() {}

    static JsonNode of(Codemode codemode, String base) {
        ObjectNode document = FRAME.deepCopy().asObject();
        JsonNode pattern = document.remove("x-snippet");
        document.putArray("servers").addObject().put("url", base);
        if (!Hosting.of(codemode).httpSettings().auth().isOn()) {
            document.remove("security");
        }
        for (JsonNode snippet : codemode.snippets().describeAll()) {
            String name = Json.text(snippet.path("name"));
            String place = "#/components/schemas/snippet." + name;
            document.withObject("/components/schemas")
                    .set("snippet." + name, movedTo(place, snippet.path("inputSchema")));
            ObjectNode call =
                    pattern.deepCopy().asObject().put("operationId", name).set("summary", snippet.path("description"));
            call.set("tags", snippet.path("tags"))
                    .withObject("/requestBody/content/application~1json/schema")
                    .put("$ref", place);
            document.withObjectProperty("paths")
                    .putObject("/api/snippets/" + name)
                    .set("post", call);
        }
        return document;
    }

    /** A schema's references to its own parts start from the root of the document that it is in. */
    private static JsonNode movedTo(String place, JsonNode schema) {
        JsonNode moved = schema.deepCopy();
        for (JsonNode holder : moved.findParents("$ref")) {
            String reference = Json.text(holder.path("$ref"));
            if (reference.matches("#(/.*)?")) {
                holder.asObject().put("$ref", place + reference.substring(1));
            }
        }
        return moved;
    }
}
