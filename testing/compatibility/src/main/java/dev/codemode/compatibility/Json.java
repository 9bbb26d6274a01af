package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Apart from the product's own helper, since nothing here may change along with the product. */
final class Json {
    private Json() {}

    static ObjectNode object() {
        return JsonMapper.shared().createObjectNode();
    }

    static JsonNode parse(String text) {
        return JsonMapper.shared().readTree(text);
    }

    static JsonNode read(Path file) throws IOException {
        return parse(Files.readString(file));
    }

    static void write(Path file, JsonNode value) throws IOException {
        Files.writeString(file, value.toPrettyString() + "\n");
    }
}
