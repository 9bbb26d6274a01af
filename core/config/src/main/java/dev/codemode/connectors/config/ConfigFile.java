package dev.codemode.connectors.config;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.connectors.config.internal.WorkingDirectory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Locale;
import tools.jackson.core.JacksonException;

/** Reads a configuration file: TOML if its name says so, and else JSON with comments and trailing commas. */
public final class ConfigFile {
    /** Claude Code keeps its history in the same file as its servers, which can make that large. */
    private static final int MAX_BYTES = 64_000_000;

    private ConfigFile() {}

    public static Section read(Path file) {
        return parse(file, text(file));
    }

    /** What the file would hold if this were its text. */
    public static Section parse(Path file, String text) {
        try {
            if (isToml(file)) {
                return Section.root(Toml.parse(text), file, place -> Toml.lineOf(text, place));
            }
            JsonText json = new JsonText(text);
            return Section.root(json.parse(), file, json::lineOf);
        } catch (JacksonException e) {
            throw problem(file, Json.describe(e));
        }
    }

    /** The text of any file that a configuration is or names, without a byte order mark. */
    public static String text(Path file) {
        try (InputStream input = Files.newInputStream(WorkingDirectory.resolve(file))) {
            byte[] bytes = input.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw problem(file, "it has over " + MAX_BYTES + " bytes");
            }
            String text = Text.decode(bytes);
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (NoSuchFileException _) {
            throw problem(file, "no such file");
        } catch (AccessDeniedException _) {
            throw problem(file, "permission denied");
        } catch (IOException | IllegalArgumentException e) {
            throw problem(file, String.valueOf(e.getMessage()));
        }
    }

    /** Changes when the file does. Empty if there is none. */
    public static String stamp(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.fileKey() + " " + attributes.size() + " "
                    + attributes.lastModifiedTime().to(NANOSECONDS);
        } catch (IOException _) {
            return "";
        }
    }

    static boolean isToml(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".toml");
    }

    private static ConfigException problem(Path file, String what) {
        return new ConfigException(file.toString(), List.of(what));
    }
}
