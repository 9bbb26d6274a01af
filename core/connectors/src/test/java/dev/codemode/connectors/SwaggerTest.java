package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Tool;
import dev.codemode.connectors.MockServer.Seen;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SwaggerTest {
    @RegisterExtension
    final ApiFixture api = new ApiFixture();

    private static final String PETS = """
            swagger: '2.0'
            host: HOST
            basePath: /v2
            schemes: [http]
            produces: [application/vnd.pets+json]
            securityDefinitions: {login: {type: basic}}
            paths:
              /pets:
                parameters: [{$ref: 'shared.yaml#/parameters/Tags'}]
                get:
                  operationId: list
                  parameters:
                    - {name: tabs, in: query, type: array, items: {type: integer}, collectionFormat: tsv}
                    - {name: each, in: query, type: array, items: {type: integer}, collectionFormat: multi}
                    - {name: limit, in: query, type: integer, maximum: 9, exclusiveMaximum: true}
                  responses: {200: {schema: {$ref: '#/definitions/Pet'}}}
                post:
                  operationId: add
                  parameters: [{name: pet, in: body, required: true, schema: {$ref: '#/definitions/Pet'}}]
                put:
                  operationId: rename
                  parameters: [{name: names, in: formData, type: array, collectionFormat: pipes}]
                patch:
                  operationId: upload
                  parameters: [{name: photo, in: formData, type: file, required: true}]
            definitions:
              Pet: {required: [id], properties: {id: {readOnly: true}, name: {type: string, x-nullable: true}}}
            """;

    @Test
    void parametersAndTypesAreThoseOfTheDocument() throws Exception {
        Upstream pets = pets();
        Seen request = api.sent(pets, "list", "{'tags': ['a', 'b'], 'tabs': [1, 2], 'each': [1, 2]}");
        assertThat(List.of(request.url().toString(), request.header("Accept"), request.header("Authorization")))
                .containsExactly(
                        "/v2/pets?tags=a,b&tabs=1%092&each=1&each=2", "application/vnd.pets+json", "Basic YTpi");
        Tool list = SourceFixture.tool(pets, "list");
        assertThat(list.inputSchema().at("/properties/limit"))
                .isEqualTo(SourceFixture.json("{'type': 'integer', 'exclusiveMaximum': 9}"));
        assertThat(list.outputSchema().at("/$defs/Pet"))
                .isEqualTo(
                        SourceFixture.json(
                                "{'required': ['id'], 'properties': {'id': {'readOnly': true}, 'name': {'type': ['string', 'null']}}}"));
        assertThat(pets.source().warnings()).isEmpty();
    }

    @Test
    void aBodyAFormAndAFileAreEachTheArgumentBody() throws Exception {
        Upstream pets = pets();
        assertThat(api.sent(pets, "add", "{'body': {'name': 'Rex'}}").body()).isEqualTo("{\"name\":\"Rex\"}");
        assertThat(api.sent(pets, "rename", "{'body': {'names': ['a', 'b']}}").body())
                .isEqualTo("names=a%7Cb");
        assertThat(api.sent(pets, "upload", "{'body': {'photo': [255]}}").octets())
                .contains("filename=\"photo\"\r\nContent-Type: application/octet-stream\r\n\r\n\u00ff\r\n");
    }

    private Upstream pets() throws IOException {
        api.write("shared.yaml", "parameters: {Tags: {name: tags, in: query, type: array, items: {type: string}}}");
        api.write("pets.yaml", PETS.replace("HOST", api.server.url().replace("http://", "")));
        return api.sources.upstream("{'openapi': 'pets.yaml', 'credentials': {'login': 'a:b'}}");
    }
}
