package dev.codemode.connectors;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.JsonNode;

/** Reads a configuration file: JSON with comments and trailing commas, in any Unicode encoding. */
public final class ConfigFile {
    private ConfigFile() {}

    public static Section read(Path file) {
        try {
            JsonNode root = Json.mapper()
                    .reader()
                    .withFeatures(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                    .with(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .readTree(Files.readAllBytes(file));
            return Section.root(root);
        } catch (JacksonException e) {
            throw problem(file, Json.describe(e));
        } catch (NoSuchFileException _) {
            throw problem(file, "no such file");
        } catch (AccessDeniedException _) {
            throw problem(file, "permission denied");
        } catch (IOException e) {
            throw problem(file, String.valueOf(e.getMessage()));
        }
    }

    private static ConfigException problem(Path file, String what) {
        return new ConfigException(file.toString(), List.of(what));
    }
}
