package dev.codemode.cli.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentNamesTest {
    @ParameterizedTest
    @CsvSource({
        "shop.yml, true",
        "https://example.com/openapi.json?v=2, true",
        "https://example.com/v3/api-docs, true",
        "https://example.com/mcp, false",
        "https://example.com/mcp?config=a.json, false",
        "npx, false"
    })
    void aDocumentIsKnownByItsName(String word, boolean isDocument) {
        assertThat(DocumentNames.isDocument(word)).isEqualTo(isDocument);
    }

    @Test
    void aFileOfAnotherNameIsKnownByItsStart(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("spec"), "{\"swagger\": \"2.0\"}");
        assertThat(DocumentNames.isDocument(file.toString())).isTrue();
    }
}
