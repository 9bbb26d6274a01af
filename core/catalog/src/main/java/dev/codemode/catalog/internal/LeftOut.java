package dev.codemode.catalog.internal;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Finds what a result says beside its structured content, which is all that a script gets of it. */
public final class LeftOut {
    /** A longer text is not compared, but taken for a copy if the value is large enough to hold half of it. */
    private static final int COMPARED_CHARS = 20_000;

    private LeftOut() {}

    /** Each block that the value does not repeat: its text, or else a few words on what it is. */
    public static List<String> of(ToolResult result, String valueJson) {
        Optional<JsonNode> value = result.structured();
        if (value.isEmpty()) {
            return List.of();
        }
        return result.raw()
                .path("content")
                .valueStream()
                .filter(block -> !isRepeated(block, value.get(), valueJson))
                .map(LeftOut::describe)
                .toList();
    }

    private static boolean isRepeated(JsonNode block, JsonNode value, String valueJson) {
        String text = substanceOf(block);
        if (text.length() > COMPARED_CHARS) {
            return valueJson.length() >= text.length() / 2;
        }
        if (text.isBlank() || text.equals(valueJson)) {
            return true;
        }
        String quoted = Json.quote(text.strip());
        return valueJson.contains(quoted.substring(1, quoted.length() - 1))
                || (Json.isContainer(text) && holds(value, Json.parseOrString(text), 2));
    }

    /** Servers wrap a list in an object, and some give each of its items a block of its own. */
    private static boolean holds(JsonNode value, JsonNode part, int depth) {
        return value.equals(part)
                || (depth > 0 && value.valueStream().anyMatch(member -> holds(member, part, depth - 1)));
    }

    private static String substanceOf(JsonNode block) {
        return Stream.of("/text", "/data", "/uri", "/resource/text", "/resource/blob")
                .flatMap(place -> block.at(place).stringValueOpt().stream())
                .findFirst()
                .orElse("");
    }

    private static String describe(JsonNode block) {
        String type = Json.text(block.path("type"));
        String detail = Json.text(
                block.has("uri")
                        ? block.path("uri")
                        : block.has("resource") ? block.at("/resource/uri") : block.path("mimeType"));
        return type.equals("text") ? Json.text(block.path("text")) : "[%s %s]".formatted(type, detail);
    }
}
