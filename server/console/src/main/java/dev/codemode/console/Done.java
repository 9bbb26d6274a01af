package dev.codemode.console;

import dev.codemode.catalog.Json;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What a form has done.
 *
 * @param next the page to go on to
 * @param notice for that page to show, or empty
 * @param restore the parameters that take the removal of a snippet back, or none
 */
record Done(String next, String notice, Map<String, String> restore) {

    Done(String next, String notice) {
        this(next, notice, Map.of());
    }

    JsonNode toJson() {
        ObjectNode json = Json.object().put("next", next).put("notice", notice);
        restore.forEach(json.putObject("restore")::put);
        return json;
    }
}
