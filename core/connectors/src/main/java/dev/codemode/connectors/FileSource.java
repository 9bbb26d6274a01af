package dev.codemode.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Detached;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolCall;
import dev.codemode.catalog.ToolResult;
import dev.codemode.catalog.ToolSource;
import dev.codemode.connectors.config.ConfigException;
import dev.codemode.connectors.config.internal.WorkingDirectory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.node.ArrayNode;

/** The server {@code files}: reads one folder, and nothing outside it. */
public final class FileSource implements ToolSource {
    private static final String NAME = "files";

    private final Path root;
    private final int maxBytes;
    private final Listing listing = new Listing(
            "",
            List.of(
                    tool("list", "List files, as sorted relative paths.", """
                            {"type": "object", "additionalProperties": false, "properties": {"glob": {
                              "type": "string", "maxLength": 1000, "default": "**", "description":
                              "Such as src/**/*.{js,ts}. Names that start with a dot match only a pattern that does."}}}
                            """, """
                            {"type": "array", "items": {"type": "string"}}
                            """),
                    tool("read", "Read a text file.", """
                            {"type": "object", "properties": {"path": {"type": "string"}}, "required": ["path"]}
                            """, """
                            {"type": "string"}
                            """)));

    public FileSource(Path folder, int maxBytes) {
        try {
            this.root = WorkingDirectory.resolve(folder).toRealPath();
        } catch (IOException _) {
            throw new ConfigException(folder.toString(), List.of("no such folder"));
        }
        if (!Files.isDirectory(root)) {
            throw new ConfigException(folder.toString(), List.of("not a folder"));
        }
        this.maxBytes = maxBytes;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public CompletableFuture<Listing> listing() {
        return CompletableFuture.completedFuture(listing);
    }

    @Override
    public ToolResult call(ToolCall call) throws InterruptedException {
        call.onSent().run();
        return Detached.call(() -> {
            try {
                return call.tool().name().equals("list")
                        ? list(call.arguments().path("glob").asString("**"))
                        : read(Json.text(call.arguments().path("path")));
            } catch (IllegalArgumentException e) {
                return ToolResult.error(String.valueOf(e.getMessage()));
            }
        });
    }

    private ToolResult list(String glob) {
        ArrayNode paths = Json.array();
        new FileFinder(root).find(glob).forEach(paths::add);
        return ToolResult.of(paths);
    }

    private ToolResult read(String path) {
        try {
            // Checked before and after following links, so that an error does not tell what exists outside.
            Path file = root.resolve(path).normalize();
            if (!file.startsWith(root) || !realLocation(file).startsWith(root)) {
                return ToolResult.error(path + " is outside the folder");
            }
            if (!Files.isRegularFile(file.toRealPath())) {
                return ToolResult.error(path + " is not a file");
            }
            return readText(file.toRealPath(), path);
        } catch (NoSuchFileException _) {
            return ToolResult.error("No such file: " + path);
        } catch (AccessDeniedException _) {
            return ToolResult.error("Permission denied: " + path);
        } catch (IOException _) {
            return ToolResult.error("Cannot read " + path);
        }
    }

    /** Where the nearest part of the path that exists really is. */
    private Path realLocation(Path file) throws IOException {
        Path parent = file.getParent();
        return Files.exists(file) || parent == null ? file.toRealPath() : realLocation(parent);
    }

    private ToolResult readText(Path file, String path) throws IOException {
        try (InputStream content = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
            if (Files.size(file) > maxBytes) {
                throw new SourceException(SourceException.Kind.TOO_LARGE, path + " is too large");
            }
            String text = new String(content.readNBytes(maxBytes), UTF_8);
            return text.indexOf('\0') < 0
                    ? ToolResult.of(Json.string(text))
                    : ToolResult.error(path + " is not UTF-8 text");
        }
    }

    private static Tool tool(String name, String description, String input, String output) {
        return new Tool(name, description, Json.parse(input), Json.parse(output), Tool.Traits.READ_ONLY);
    }
}
