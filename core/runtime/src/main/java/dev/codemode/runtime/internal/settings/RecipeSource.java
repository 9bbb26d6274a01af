package dev.codemode.runtime.internal.settings;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.Variables;
import dev.codemode.connectors.config.Section;
import dev.codemode.connectors.config.ServerEntries;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A server's setting {@code undo}: where the recipes that reverse its writes are. */
public sealed interface RecipeSource {
    /** A file of the user's own. */
    record File(Path path) implements RecipeSource {}

    /** Recipes that come with codemode, each for the official server of its name. */
    enum Shipped implements RecipeSource {
        FILESYSTEM,
        MEMORY;

        /** The entry with the setting, if it starts one of these servers and does not have the setting yet. */
        static JsonNode addedTo(JsonNode entry) {
            return startedBy(entry)
                    .filter(_ -> !entry.has("undo"))
                    .<JsonNode>map(shipped -> entry.asObject().deepCopy().put("undo", shipped.toString()))
                    .orElse(entry);
        }

        /** The entry without the setting, if {@link #addedTo} would put it back. */
        static JsonNode removedFrom(JsonNode entry) {
            return named(Json.text(entry.path("undo")))
                            .filter(shipped -> startedBy(entry).equals(Optional.of(shipped)))
                            .isPresent()
                    ? entry.asObject().deepCopy().without("undo")
                    : entry;
        }

        private static Optional<Shipped> named(String name) {
            return Stream.of(values())
                    .filter(shipped -> shipped.toString().equals(name))
                    .findFirst();
        }

        private static Optional<Shipped> startedBy(JsonNode entry) {
            return Stream.concat(
                            Stream.of(entry.path("command")), entry.path("args").valueStream())
                    .map(word -> Json.text(word).replace('\\', '/'))
                    .flatMap(word -> Stream.of(values()).filter(shipped -> shipped.isNamedBy(word, entry)))
                    .findFirst();
        }

        /** By its npm package, its script in that package, its program, or its image. */
        private boolean isNamedBy(String word, JsonNode entry) {
            String program = Json.text(entry.path("command"));
            return Pattern.matches(
                            "(.*[/:])?@modelcontextprotocol/server-%s(@[^/]+|/dist/index\\.js)?".formatted(this), word)
                    || program.matches("(.*[/\\\\])?mcp-server-%s(\\.cmd)?".formatted(this))
                    || (program.matches("(.*[/\\\\])?(docker|podman)(\\.exe)?")
                            && Pattern.matches("(.*/)?mcp/%s([:@].+)?".formatted(this), word));
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** By server. Files are relative to the folder. */
    static Map<String, RecipeSource> read(Section root, Path folder, Variables variables) {
        Map<String, RecipeSource> sources = new HashMap<>();
        ServerEntries.in(root).forEach((name, entry) -> {
            Section setting = entry.get("undo");
            if (setting.isPresent() && !setting.node().equals(Json.parse("false"))) {
                readOne(setting, folder, variables).ifPresent(source -> sources.put(name, source));
            }
        });
        return Map.copyOf(sources);
    }

    private static Optional<RecipeSource> readOne(Section setting, Path folder, Variables variables) {
        String text = Json.text(setting.node());
        if (!text.matches(".+\\.m?js")) {
            Optional<RecipeSource> shipped = Shipped.named(text).map(found -> found);
            if (shipped.isEmpty()) {
                setting.problem("must be \"filesystem\", \"memory\", the path of a .js file, or false");
            }
            return shipped;
        }
        try {
            Path file = folder.resolve(Locations.expandTilde(variables.expand(text), variables.home()));
            if (!Files.isRegularFile(file)) {
                setting.problem("names " + file + ", and there is no such file");
            }
            return Optional.of(new File(file));
        } catch (InvalidPathException _) {
            setting.problem("is not a path");
            return Optional.empty();
        }
    }
}
