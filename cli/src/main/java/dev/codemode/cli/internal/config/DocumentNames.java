package dev.codemode.cli.internal.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Tells an OpenAPI document from a command or an MCP server, without running or requesting anything. */
final class DocumentNames {
    private static final int READ_BYTES = 4096;
    private static final Pattern EXTENSION = Pattern.compile("(?is).*\\.(json|ya?ml)");
    private static final Pattern USUAL_PATH = Pattern.compile("(?is).*//.*/(openapi|swagger|api-docs)(/v\\d+)?/?");
    private static final Pattern VERSION = Pattern.compile("(?m)(^|\")(openapi|swagger)\"?\\s*:");

    private DocumentNames() {}

    static boolean isUrl(String word) {
        return word.matches("(?is)https?://.*");
    }

    static boolean isDocument(String word) {
        if (!isUrl(word)) {
            return EXTENSION.matcher(word).matches() || beginsLikeOne(word);
        }
        String address = word.replaceFirst("(?s)[?#].*", "");
        return EXTENSION.matcher(address).matches()
                || USUAL_PATH.matcher(address).matches();
    }

    private static boolean beginsLikeOne(String name) {
        try {
            Path file = Path.of(name);
            if (!Files.isRegularFile(file) || Files.isExecutable(file)) {
                return false;
            }
            try (InputStream content = Files.newInputStream(file)) {
                return VERSION.matcher(new String(content.readNBytes(READ_BYTES), ISO_8859_1))
                        .find();
            }
        } catch (IOException | InvalidPathException _) {
            return false;
        }
    }
}
