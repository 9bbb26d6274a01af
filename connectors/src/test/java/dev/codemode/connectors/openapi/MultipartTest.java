package dev.codemode.connectors.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.Documents;
import dev.codemode.connectors.http.Request;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MultipartTest {
    private static final String DOCUMENT = """
            paths:
              /files:
                post:
                  requestBody:
                    content:
                      multipart/form-data:
                        schema:
                          properties:
                            pages: {type: array, items: {type: string, format: binary}}
                            cover: {$ref: '#/components/schemas/File'}
                            tags: {type: array, items: {type: string}}
                            note: {type: string, nullable: true}
            components:
              schemas:
                File: {type: string, format: binary}
            """;

    @Test
    void filesInAListOrBehindAReferenceAreSentAsFiles() {
        assertThat(partsOf("""
                {"pages": ["a", "b"], "cover": "c", "tags": ["d"]}"""))
                .containsExactly(
                        "name=\"pages\"; filename=\"pages\"",
                        "name=\"pages\"; filename=\"pages\"",
                        "name=\"cover\"; filename=\"cover\"",
                        "name=\"tags\"");
    }

    @Test
    void aNullFieldIsLeftOut() {
        assertThat(partsOf("{\"note\": null, \"tags\": [\"d\"]}")).containsExactly("name=\"tags\"");
    }

    private static List<String> partsOf(String bodyJson) {
        Request request = new OperationReader(Documents.parse(DOCUMENT), _ -> false)
                .operations()
                .getFirst()
                .request(URI.create("http://127.0.0.1"), Map.of(), Json.object().set("body", Json.parse(bodyJson)));
        String heading = "Content-Disposition: form-data; ";
        return new String(request.body(), UTF_8)
                .lines()
                .filter(line -> line.startsWith(heading))
                .map(line -> line.substring(heading.length()))
                .toList();
    }
}
