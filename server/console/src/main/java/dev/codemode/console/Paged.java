package dev.codemode.console;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * One page of a list that is newest first.
 *
 * @param older the address of the next page, or empty
 * @param newest that of the first, or empty if this is it
 */
record Paged(List<JsonNode> rows, String older, String newest) {

    /**
     * @param found has one more than fits, if there is a further page
     * @param idField the field of a row that {@code before} takes
     * @param filters the parameters that the other pages keep
     */
    static Paged of(JsonNode found, int size, String idField, String path, Input input, List<String> filters) {
        List<JsonNode> rows = found.valueStream().limit(size).toList();
        return new Paged(
                rows,
                found.size() > size
                        ? input.address(
                                path,
                                filters,
                                Map.of("before", Json.text(rows.getLast().path(idField))))
                        : "",
                input.given("before").isPresent() ? input.address(path, filters, Map.of()) : "");
    }
}
