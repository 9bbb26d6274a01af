package dev.codemode.connectors.openapi;

import dev.codemode.connectors.openapi.internal.syntax.MediaTypes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/**
 * What an operation answers with when it succeeds.
 *
 * @param accept the {@code Accept} header that asks for that
 * @param schema as the document has it
 */
record ResponseTypes(String accept, Optional<JsonNode> schema) {
    private static final String ANY_OTHER = ", */*;q=0.8";

    /** Generators write plain JSON where nobody said anything, so a server with something else may still send that. */
    private static final String USUAL = MediaTypes.JSON + ANY_OTHER;

    static boolean maySucceed(String status) {
        return status.startsWith("2") || status.equals("default");
    }

    static ResponseTypes of(JsonNode responses, Document document) {
        boolean hasSuccess = responses.propertyNames().stream().anyMatch(status -> status.matches("[23].*"));
        Set<String> types = new LinkedHashSet<>();
        List<JsonNode> schemas = new ArrayList<>();
        List<Boolean> areBytes = new ArrayList<>();
        responses.forEachEntry((status, response) -> {
            if (hasSuccess ? status.startsWith("2") : maySucceed(status)) {
                for (Map.Entry<String, JsonNode> content :
                        wanted(document.follow(response).path("content"))) {
                    String type = content.getKey().strip();
                    JsonNode schema = document.follow(content.getValue()).path("schema");
                    boolean isFile = Keywords.isBinary(document.follow(schema));
                    if (MediaTypes.isValid(type)) {
                        types.add(type);
                    }
                    // The default response is as often that of errors.
                    if (hasSuccess && MediaTypes.isJson(type) && schema.isObject() && !isFile) {
                        schemas.add(schema);
                    }
                    areBytes.add(hasSuccess && !MediaTypes.isText(type) && (isFile || isPlainlyBytes(type)));
                }
            }
        });
        boolean isUsual = types.stream().allMatch(type -> type.equals(MediaTypes.JSON) || type.equals("*/*"));
        boolean isDownload = !areBytes.isEmpty() && !areBytes.contains(false);
        return new ResponseTypes(
                isUsual ? USUAL : String.join(", ", types) + (hasSuccess ? "" : ANY_OTHER),
                isDownload
                        ? Optional.of(OwnSchema.DOWNLOAD.reference())
                        : schemas.stream().findFirst());
    }

    /** The best type of JSON if there is any, and else all. */
    private static List<Map.Entry<String, JsonNode>> wanted(JsonNode content) {
        return content.propertyStream()
                .filter(type -> MediaTypes.isJson(type.getKey()))
                .min(Comparator.comparing((Map.Entry<String, JsonNode> type) ->
                                !type.getValue().has("schema"))
                        .thenComparing(type -> MediaTypes.isRange(type.getKey()))
                        .thenComparing(
                                type -> !MediaTypes.essence(type.getKey()).equals(MediaTypes.JSON)))
                .map(List::of)
                .orElseGet(() -> content.propertyStream().toList());
    }

    private static boolean isPlainlyBytes(String type) {
        return MediaTypes.essence(type).matches("(image|audio|video)/.*|application/(pdf|zip|gzip)");
    }
}
