package dev.codemode.connectors.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.Documents;
import dev.codemode.connectors.http.Request;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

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

    @Test
    void anotherMultipartTypeTakesTheFieldsThatItDeclares() {
        Operation operation = operationOf(DOCUMENT.replace("form-data", "mixed"));
        assertThat(operation
                        .tool()
                        .inputSchema()
                        .at("/properties/body/properties")
                        .has("note"))
                .isTrue();
        Request request = request(operation, Json.object().put("note", "hello"));
        assertThat(request.headers().get("Content-Type")).startsWith("multipart/mixed; boundary=");
        assertThat(new String(request.body(), UTF_8)).contains("name=\"note\"\r\n\r\nhello\r\n");
    }

    @Test
    void partsThatAScriptWroteAreSentAsTheyAre() {
        Operation operation = operationOf("paths: {/batch: {post: {requestBody: {content: {multipart/mixed: {}}}}}}");
        String parts = "--next:1\r\n\r\nhello\r\n--next:1--\r\n";
        Request request = request(operation, Json.string(parts));
        assertThat(request.headers()).containsEntry("Content-Type", "multipart/mixed; boundary=\"next:1\"");
        assertThat(new String(request.body(), UTF_8)).isEqualTo(parts);
        assertThatThrownBy(() -> request(operation, Json.string("hello"))).hasMessageContaining("--boundary");
    }

    private static Operation operationOf(String document) {
        return new OperationReader(Documents.parse(document), _ -> false)
                .operations()
                .getFirst();
    }

    private static Request request(Operation operation, JsonNode body) {
        return operation.request(
                URI.create("http://127.0.0.1"), Map.of(), Json.object().set("body", body));
    }

    private static List<String> partsOf(String bodyJson) {
        Request request = request(operationOf(DOCUMENT), Json.parse(bodyJson));
        String heading = "Content-Disposition: form-data; ";
        return new String(request.body(), UTF_8)
                .lines()
                .filter(line -> line.startsWith(heading))
                .map(line -> line.substring(heading.length()))
                .toList();
    }
}
