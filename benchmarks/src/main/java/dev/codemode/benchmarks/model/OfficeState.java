package dev.codemode.benchmarks.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** All that the three servers store, read from their files. Records keep their order, and paths are sorted. */
record OfficeState(Map<RecordKey, JsonNode> records) {
    enum Kind {
        USER,
        ORDER,
        PRODUCT,
        FOLDER,
        FILE,
        ENTITY,
        RELATION;

        RecordKey named(String name) {
            return new RecordKey(this, name);
        }
    }

    record RecordKey(Kind kind, String name) {
        @Override
        public String toString() {
            return kind.name().toLowerCase(Locale.ROOT) + " " + name;
        }
    }

    static OfficeState read(Path shopFile, Path files, Path graphFile) throws IOException {
        OfficeState state = new OfficeState(new LinkedHashMap<>());
        JsonNode shop = Json.parse(Files.readString(shopFile));
        shop.path("users").forEach(user -> state.add(Kind.USER, Json.text(user.path("user_id")), user));
        shop.path("orders").forEach(order -> state.add(Kind.ORDER, Json.text(order.path("order_id")), order));
        shop.path("products").forEach(product -> state.add(Kind.PRODUCT, Json.text(product.path("name")), product));
        try (Stream<Path> paths = Files.walk(files)) {
            for (Path path : paths.skip(1).sorted().toList()) {
                String name = files.relativize(path).toString();
                if (Files.isDirectory(path)) {
                    state.add(Kind.FOLDER, name, Json.object());
                } else {
                    state.add(Kind.FILE, name, Json.string(new String(Files.readAllBytes(path), UTF_8)));
                }
            }
        }
        for (String line : Files.readAllLines(graphFile)) {
            JsonNode record = Json.parse(line);
            if (Json.text(record.path("type")).equals("entity")) {
                state.add(Kind.ENTITY, Json.text(record.path("name")), record);
            } else if (record.isObject()) {
                state.add(Kind.RELATION, line, record);
            }
        }
        return state;
    }

    JsonNode get(Kind kind, String name) {
        return Objects.requireNonNull(records.get(kind.named(name)), name);
    }

    List<String> names(Kind kind) {
        return records.keySet().stream()
                .filter(key -> key.kind() == kind)
                .map(RecordKey::name)
                .toList();
    }

    Stream<JsonNode> all(Kind kind) {
        return names(kind).stream().map(name -> get(kind, name));
    }

    /** The paths of the files, or of the folders, that are directly in a folder. */
    List<String> inside(String folder, Kind kind) {
        return names(kind).stream()
                .filter(path -> Path.of(folder).equals(Path.of(path).getParent()))
                .toList();
    }

    Stream<String> lines(String file) {
        return Json.text(get(Kind.FILE, file)).lines();
    }

    /** A second record of one name is kept beside the first, so that it shows as a change. */
    private void add(Kind kind, String name, JsonNode value) {
        if (records.putIfAbsent(kind.named(name), value) != null) {
            add(kind, name + " (again)", value);
        }
    }
}
