package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.SourceException.Kind;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolResult;
import dev.codemode.connectors.MockServer.Answer;
import dev.codemode.connectors.MockServer.Seen;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpenApiTest {
    private static final String SHOP = """
            openapi: 3.0.3
            info: {title: Shop, version: 1}
            servers: [{url: /v1}]
            paths:
              /items/{id}:
                parameters:
                  - &id {name: id, in: path, required: true, schema: {type: string}}
                get:
                  operationId: getItem
                  parameters:
                    - {name: id, in: query, schema: {type: integer}}
                    - {name: tag, in: query, schema: {type: array, items: {type: string}}}
                    - {name: sizes, in: query, explode: false, schema: {type: array}}
                    - {name: filter, in: query, style: deepObject, schema: {type: object}}
                    - {name: key, in: query, required: true, schema: {type: string}}
                    - {name: X-Trace, in: header, schema: {type: string}}
                    - {name: seen, in: cookie, schema: {type: string}}
                  responses:
                    200: {content: {application/json: {schema: {$ref: '#/components/schemas/Item'}}}}
                delete: {parameters: [*id]}
              /items:
                post:
                  operationId: addItem
                  requestBody: {$ref: '#/components/requestBodies/Item'}
              /login:
                post:
                  operationId: logIn
                  requestBody: {content: {application/x-www-form-urlencoded: {schema: {type: object}}}}
              /files:
                post:
                  operationId: upload
                  requestBody:
                    content: {multipart/form-data: {schema: {properties: {file: {type: string, format: binary}}}}}
            components:
              requestBodies:
                Item: {required: true, content: {application/json: {schema: {$ref: '#/components/schemas/Item'}}}}
              schemas:
                Item:
                  type: object
                  required: [id, price]
                  properties:
                    id: {type: integer, readOnly: true}
                    price: {type: number, minimum: 0, exclusiveMinimum: true}
                    note: {type: string, nullable: true}
                    parts: {type: array, items: {$ref: '#/components/schemas/Item'}}
                    maker: {$ref: 'other.yaml#/Maker'}
            """;

    @RegisterExtension
    final SourceFixture fixture = new SourceFixture();

    private volatile MockServer.Handler behaviour = _ -> Answer.of(200, Map.of("id", 1234567890123456789L));
    private MockServer server;
    private Upstream shop;

    @BeforeEach
    void start() throws IOException {
        server = fixture.mock(request -> request.url().getPath().equals("/shop.yaml")
                ? new Answer(200, SHOP, Map.of())
                : behaviour.answer(request));
        Files.writeString(fixture.folder.resolve("shop.yaml"), SHOP);
        shop = shop("");
    }

    @Test
    void eachOperationIsATypedTool() {
        assertThat(SourceFixture.names(shop))
                .containsExactly("getItem", "delete_items_id", "addItem", "logIn", "upload");
        Tool get = SourceFixture.tool(shop, "getItem");
        assertThat(get.traits()).isEqualTo(Tool.Traits.READ_ONLY);
        assertThat(get.inputSchema().path("properties").propertyNames())
                .containsExactly("id", "id_query", "tag", "sizes", "filter", "X-Trace", "seen", "_http");
        assertThat(get.outputSchema().at("/$defs/Item/required")).hasSize(2);
        assertThat(SourceFixture.tool(shop, "delete_items_id").traits()).isEqualTo(new Tool.Traits(false, true, true));
        assertThat(SourceFixture.tool(shop, "addItem").inputSchema().at("/$defs/Item"))
                .isEqualTo(SourceFixture.json("""
                {'type': 'object', 'required': ['price'], 'properties': {'id': {'type': 'integer', 'readOnly': true},
                 'price': {'type': 'number', 'exclusiveMinimum': 0}, 'note': {'type': ['string', 'null']},
                 'parts': {'type': 'array', 'items': {'$ref': '#/$defs/Item'}}, 'maker': {}}}"""));
    }

    @Test
    void valuesAreEncodedForWhereTheyGo() throws Exception {
        ToolResult result = fixture.call(shop, "getItem", """
                {'id': '../a b?c#é', 'id_query': 7, 'tag': ['x&key=1', '+'], 'sizes': [1, ','], 'filter': {'a': 'b'}, 'X-Trace': 't', 'seen': 'a; b=c'}""");
        Seen request = server.seen.getLast();
        assertThat(request.url())
                .hasToString(
                        "/v1/items/..%2Fa%20b%3Fc%23%C3%A9?id=7&tag=x%26key%3D1&tag=%2B&sizes=1,%2C&filter%5Ba%5D=b&key=own-key");
        assertThat(List.of(request.header("X-Trace"), request.header("Cookie"), request.header("X-Key")))
                .containsExactly("t", "seen=a%3B%20b%3Dc", "own-key");
        assertThat(result.valueJson(SourceFixture.tool(shop, "getItem"))).isEqualTo("{\"id\":1234567890123456789}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'id': '..'}", "{'id': ''}", "{'id': 'a', 'X-Trace': 'a\\r\\nX-Admin: 1'}"})
    void aValueThatCannotStayTextIsRefusedUnsent(String arguments) throws Exception {
        assertThat(fixture.call(shop, "getItem", arguments).isError()).isTrue();
        assertThat(server.seen).isEmpty();
    }

    @Test
    void aBodyIsSentInItsMediaType() throws Exception {
        fixture.call(shop, "addItem", "{'body': {'price': 1.50, 'note': '世界'}}");
        fixture.call(shop, "logIn", "{'body': {'user': 'a&b', 'scopes': ['x', 'y']}}");
        fixture.call(shop, "upload", "{'body': {'file': 'text'}}");
        assertThat(server.seen.get(0).body()).isEqualTo("{\"price\":1.50,\"note\":\"世界\"}");
        assertThat(server.seen.get(1).body()).isEqualTo("user=a%26b&scopes=x&scopes=y");
        assertThat(server.seen.get(2).body())
                .contains(
                        "name=\"file\"; filename=\"file\"\r\nContent-Type: application/octet-stream\r\n\r\ntext\r\n--");
    }

    @Test
    void anErrorCarriesItsStatusAndBodyAndAProxysLeavesAWriteOpen() throws Exception {
        behaviour = _ -> Answer.of(404, Map.of("why", "gone"));
        assertThat(fixture.call(shop, "getItem", "{'id': 'a'}").structured())
                .contains(SourceFixture.json("{'status': 404, 'body': {'why': 'gone'}}"));
        behaviour = _ -> Answer.status(504);
        assertThat(fixture.failure(shop, "addItem", "{'body': {}}").kind()).isEqualTo(Kind.LOST);
        assertThat(server.seen).hasSize(2);
    }

    @Test
    void anotherHostIsReachedOnlyIfItIsNamedAndThenWithoutCredentials() throws Exception {
        MockServer elsewhere = fixture.mock(_ -> Answer.of(200, "file"));
        behaviour = _ -> Answer.status(302).with("Location", elsewhere.url() + "/download");
        assertThat(fixture.call(shop, "getItem", "{'id': 'a'}").text()).contains("redirectHosts");
        assertThat(elsewhere.seen).isEmpty();

        assertThat(fixture.call(shop(", 'redirectHosts': '127.0.0.1'"), "getItem", "{'id': 'a', 'seen': 'x'}")
                        .structured())
                .contains(Json.string("file"));
        assertThat(elsewhere.seen.getFirst().headers().keySet()).doesNotContain("X-key", "Cookie");
    }

    @Test
    void aDocumentOnTheWebSaysWhereTheApiIs() throws Exception {
        fixture.call(fixture.upstream("{'openapi': '%s/shop.yaml'}", server.url()), "delete_items_id", "{'id': 'a'}");
        assertThat(server.seen.getLast().url()).hasPath("/v1/items/a");
    }

    @Test
    void anEditedDocumentIsReadAgainAndABadOneSaysWhy() throws Exception {
        Path file = fixture.folder.resolve("shop.yaml");
        assertThat(SourceFixture.names(shop)).contains("addItem");
        Files.writeString(file, "{\"openapi\": \"3.1.0\", \"paths\": {\"/a\": {\"get\": {}}}}");
        assertThat(SourceFixture.names(shop)).containsExactly("get_a");
        for (var bad : Map.of(
                        "swagger: '1.2'",
                        "no OpenAPI 3 or Swagger 2.0",
                        "a: [\nb: 1",
                        "line 2",
                        "a: &a [*a]",
                        "contains itself",
                        "",
                        "no OpenAPI 3")
                .entrySet()) {
            Files.writeString(file, bad.getKey());
            assertThatThrownBy(() -> SourceFixture.names(shop))
                    .hasMessageContaining("shop.yaml")
                    .hasMessageContaining(bad.getValue());
        }
    }

    private Upstream shop(String more) {
        return fixture.upstream(
                "{'openapi': 'shop.yaml', 'baseUrl': '%s/v1/', 'headers': {'X-Key': 'own-key'}, 'query': {'key': 'own-key'}"
                        + more + "}",
                server.url());
    }
}
