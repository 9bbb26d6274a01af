package dev.codemode.connectors.openapi;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** All that a tool's input schema may say about one place in its arguments. */
record SchemaView(JsonNode named, List<JsonNode> branches) {

    static SchemaView of(JsonNode inputSchema) {
        return new SchemaView(inputSchema.path("$defs"), List.of(inputSchema));
    }

    SchemaView member(String name) {
        return of(branches.stream()
                .map(branch -> branch.path("properties").has(name)
                        ? branch.path("properties").path(name)
                        : branch.path("additionalProperties")));
    }

    SchemaView items() {
        return of(branches.stream().map(branch -> branch.path("items")));
    }

    boolean isDeclared() {
        return !branches.isEmpty();
    }

    /** If not, the tool takes bytes nowhere, and its arguments need not be searched. */
    boolean mayHoldBytes() {
        return isDeclared() && named.has(OwnSchema.BYTES.title());
    }

    boolean isBytes() {
        return branches.stream()
                .anyMatch(
                        branch -> Json.text(branch.path(Document.REF)).equals(Schemas.DEFS + OwnSchema.BYTES.title()));
    }

    boolean hasType(String type) {
        return branches.stream().anyMatch(branch -> Keywords.hasType(branch, type));
    }

    Optional<JsonNode> keyword(String name) {
        return branches.stream()
                .flatMap(branch -> branch.optional(name).stream())
                .findFirst();
    }

    private SchemaView of(Stream<JsonNode> schemas) {
        Composition composition = new Composition(reference -> named.path(reference.replace(Schemas.DEFS, "")));
        return new SchemaView(
                named,
                schemas.flatMap(schema -> composition.branches(schema).stream()).toList());
    }
}
