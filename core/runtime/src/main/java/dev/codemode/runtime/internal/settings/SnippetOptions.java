package dev.codemode.runtime.internal.settings;

import dev.codemode.connectors.config.Section;
import dev.codemode.snippets.Folders;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The settings {@code promotion} and {@code snippets}. */
public record SnippetOptions(Promotion promotion, List<Folders.Folder> folders, int listTokens) {

    /** Folders are relative to the given one. */
    static SnippetOptions read(Section settings, Path base, String userHome) {
        Section snippets = settings.get("snippets");
        snippets.expectKeys(List.of("folders", "listTokens"));
        return new SnippetOptions(
                settings.get("promotion").oneOf(Promotion.values()).orElse(Promotion.AUTO),
                snippets.get("folders").elements().stream()
                        .flatMap(folder -> readFolder(folder, base, userHome))
                        .toList(),
                snippets.get("listTokens").integer(0, 1_000_000).orElse(1500));
    }

    private static Stream<Folders.Folder> readFolder(Section folder, Path base, String userHome) {
        boolean isPath = folder.node().isString();
        if (!isPath) {
            folder.expectKeys(List.of("path", "namespace"));
        }
        String namespace = folder.get("namespace").string().orElse("");
        if (!namespace.matches("([A-Za-z][\\w-]{0,23})?")) {
            folder.get("namespace").problem("must be a letter and up to 23 more letters, digits, - or _");
        }
        try {
            return (isPath ? folder : folder.get("path").required())
                            .string()
                            .map(path -> Locations.expandTilde(path, userHome))
                            .map(path -> new Folders.Folder(base.resolve(path).normalize(), namespace))
                            .stream();
        } catch (InvalidPathException _) {
            folder.problem("is not a path");
            return Stream.empty();
        }
    }
}
