package dev.codemode.connectors.config;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Respells Gemini CLI's {@code $NAME} as a placeholder. Other clients pass that on as it is, as a password may need. */
final class BareVariables {
    private static final Pattern BARE = Pattern.compile("\\$([A-Za-z_]\\w*+)");
    private static final Pattern WHOLE = Pattern.compile("(Bearer )?\\$[A-Z_][A-Z\\d_]++");
    private static final List<String> GEMINI_KEYS = List.of("trust", "httpUrl", "includeTools", "excludeTools");

    private BareVariables() {}

    /** In a file that may be Gemini's under another name, only a value that can hardly be anything else is changed. */
    static void respell(Section entry, ObjectNode own, Dialect dialect) {
        if (dialect == Dialect.GEMINI) {
            own.properties().forEach(member -> member.setValue(respelt(member.getValue())));
            return;
        }
        boolean isLikelyGemini = GEMINI_KEYS.stream().anyMatch(entry.node()::has);
        for (String key : List.of("env", "headers")) {
            own.path(key).properties().stream()
                    .filter(member ->
                            WHOLE.matcher(Json.text(member.getValue())).matches())
                    .forEach(member -> {
                        if (isLikelyGemini) {
                            member.setValue(respelt(member.getValue()));
                        } else {
                            entry.get(key)
                                    .get(member.getKey())
                                    .note("is passed on as it is. If it names a variable, put braces around the name");
                        }
                    });
        }
    }

    private static JsonNode respelt(JsonNode value) {
        if (value.isArray()) {
            return Json.array()
                    .addAll(value.valueStream().map(BareVariables::respelt).toList());
        }
        value.properties().forEach(member -> member.setValue(respelt(member.getValue())));
        return value.isString() ? Json.string(BARE.matcher(value.stringValue()).replaceAll("\\${$1}")) : value;
    }
}
