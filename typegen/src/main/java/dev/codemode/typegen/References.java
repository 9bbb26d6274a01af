package dev.codemode.typegen;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import java.net.URLDecoder;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** Follows a {@code $ref} within its own document. */
final class References {
    private References() {}

    /** By pointer, anchor or id; a missing node if the reference dangles or leads elsewhere. */
    static JsonNode resolve(JsonNode document, String reference) {
        if (reference.equals("#") || reference.startsWith("#/")) {
            try {
                return document.at(URLDecoder.decode(reference.substring(1).replace("+", "%2B"), UTF_8));
            } catch (IllegalArgumentException _) {
                return MissingNode.getInstance();
            }
        }
        return reference.isEmpty() ? MissingNode.getInstance() : findNamed(document, reference);
    }

    private static JsonNode findNamed(JsonNode node, String reference) {
        if (List.of(Json.text(node.path("$id")), Json.text(node.path("id"))).contains(reference)
                || reference.equals("#" + Json.text(node.path("$anchor")))) {
            return node;
        }
        return node.valueStream()
                .map(member -> findNamed(member, reference))
                .filter(JsonNode::isObject)
                .findFirst()
                .orElse(MissingNode.getInstance());
    }
}
