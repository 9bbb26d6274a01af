package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class OpenApiSchemasTest {
    @RegisterExtension
    final ApiFixture api = new ApiFixture();

    private static final String NAMED = """
            components:
              schemas:
                Id: {type: integer, readOnly: true}
                HasId: {properties: {id: {allOf: [{$ref: '#/components/schemas/Id'}]}}}
                NeedsId: {required: [id, name]}
                Closed: {properties: {a: {}}, additionalProperties: false}
            """;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{allOf: [{$ref: '#/components/schemas/HasId'}], required: [id, name]}",
                "{allOf: [{$ref: '#/components/schemas/HasId'}, {required: [id, name]}]}",
                "{allOf: [{$ref: '#/components/schemas/NeedsId'}, {$ref: '#/components/schemas/HasId'}]}",
                "{properties: {id: {readOnly: true}}, oneOf: [{$ref: '#/components/schemas/NeedsId'}]}",
                "{anyOf: [{$ref: '#/components/schemas/HasId'}], required: [id, name]}",
                "{properties: {id: {$ref: '#/components/schemas/Closed', readOnly: true}}, required: [id, name]}"
            })
    void aReadOnlyPropertyIsNotDemanded(String schema) throws Exception {
        assertThat(inputOf(schema).findValues("required")).containsOnly(SourceFixture.json("['name']"));
    }

    @Test
    void aNamedSchemaIsSharedExceptWhereAnotherPartChangesIt() throws Exception {
        String operation = "{post: {operationId: %s, requestBody: {content: {application/json: {schema: %s}}}}}";
        String plain = "{$ref: '#/components/schemas/NeedsId'}";
        Upstream up = api.document(
                "paths: {/a: %s, /b: %s, /c: %s}\n%s"
                        .formatted(
                                operation.formatted("a", plain),
                                operation.formatted(
                                        "b", "{allOf: [" + plain + ", {$ref: '#/components/schemas/HasId'}]}"),
                                operation.formatted("c", "{allOf: [" + plain + "]}"),
                                NAMED),
                "");
        assertThat(SourceFixture.tool(up, "a").inputSchema().at("/$defs/NeedsId"))
                .isEqualTo(SourceFixture.json("{'required': ['id', 'name']}"))
                .isSameAs(SourceFixture.tool(up, "c").inputSchema().at("/$defs/NeedsId"));
    }

    @Test
    void aPartDoesNotForbidThePropertiesOfTheOthers() throws Exception {
        String closed = "{$ref: '#/components/schemas/Closed'}";
        assertThat(inputOf("{allOf: [" + closed + ", {properties: {b: {}}}]}").at("/$defs/Closed"))
                .isEqualTo(SourceFixture.json("{'properties': {'a': {}}}"));
        assertThat(inputOf("{allOf: [" + closed + "]}").at("/$defs/Closed").has("additionalProperties"))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {$ref: '#/components/schemas/Id', type: string, title: T} | {'title': 'T', '$ref': '#/$defs/Id'}
            {type: string, enum: [1]}                                 | {'enum': ['1', 1]}
            {type: array, items: {type: string}, enum: [a]}           | {'type': 'array', 'items': {'type': 'string', 'enum': ['a']}}
            {type: string, pattern: '/^a+$/'}                         | {'type': 'string', 'pattern': '^a+$'}
            {type: string, pattern: '/a/'}                            | {'type': 'string', 'pattern': '/a/'}
            {type: string, x-nullable: true}                          | {'type': ['string', 'null']}
            {unevaluatedProperties: {$ref: '#/components/schemas/Id'}} | {'unevaluatedProperties': {'$ref': '#/$defs/Id'}}
            """)
    void aSchemaIsNoStricterThanItsServer(String schema, String expected) throws Exception {
        assertThat(inputOf(schema).at("/properties/body")).isEqualTo(SourceFixture.json(expected));
    }

    private JsonNode inputOf(String schema) throws IOException {
        return SourceFixture.tool(
                        api.document(
                                "paths: {/a: {post: {operationId: op, requestBody: {content: {application/json: {schema: %s}}}}}}\n%s"
                                        .formatted(schema, NAMED),
                                ""),
                        "op")
                .inputSchema();
    }
}
