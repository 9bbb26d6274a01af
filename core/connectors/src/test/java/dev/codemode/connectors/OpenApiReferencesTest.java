package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.connectors.MockServer.Answer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpenApiReferencesTest {
    @RegisterExtension
    final ApiFixture api = new ApiFixture();

    private static final String ITEM = "{get: {operationId: op}}";

    @Test
    void filesBesideTheDocumentAreFollowedAndReadAgainWhenEdited() throws Exception {
        api.write("api/paths/{id}.yaml", """
                post:
                  operationId: op
                  parameters: [{$ref: '../api.yaml#/components/parameters/Q'}]
                  requestBody: {content: {application/json: {schema: {$ref: '../Pet.json'}}}}
                """);
        api.write("api/Pet.json", "{\"properties\": {\"friend\": {\"$ref\": \"#\"}}}");
        Upstream up = api.document("""
                paths: {'/pets/{id}': {$ref: './paths/{id}.yaml', get: {operationId: own}}}
                components: {parameters: {Q: {name: q, in: query}}}
                x-examples: {$ref: absent.json}
                """, "");
        assertThat(SourceFixture.names(up)).containsExactly("op", "own");
        assertThat(SourceFixture.tool(up, "op").inputSchema().at("/$defs/Pet"))
                .isEqualTo(SourceFixture.json("{'properties': {'friend': {'$ref': '#/$defs/Pet'}}}"));
        assertThat(api.sent(up, "{'id': 1, 'q': 2}").url()).hasToString("/pets/1?q=2");
        assertThat(up.source().warnings()).isEmpty();

        api.write("api/paths/{id}.yaml", "put: {operationId: renamed}");
        assertThat(SourceFixture.names(up)).containsExactly("renamed", "own");
    }

    @ParameterizedTest
    @ValueSource(strings = {"../outside.yaml", "%2e%2e/outside.yaml", "link.yaml", "folder/outside.yaml", "ABSOLUTE"})
    void aFileOutsideTheFolderIsRefused(String reference) throws Exception {
        Path outside = api.write("outside.yaml", ITEM.substring(1, ITEM.length() - 1));
        Path folder = Files.createDirectories(api.sources.folder.resolve("api"));
        Files.createSymbolicLink(folder.resolve("link.yaml"), outside);
        Files.createSymbolicLink(folder.resolve("folder"), api.sources.folder);
        Upstream up = api.document(
                "paths: {/a: {$ref: '%s'}}"
                        .formatted(reference.replace("ABSOLUTE", outside.toUri().toString())),
                "");
        assertThat(SourceFixture.names(up)).isEmpty();
        assertThat(up.source().warnings()).singleElement().asString().endsWith("it is outside the document's folder");
    }

    @Test
    void anotherHostIsAskedOnlyIfItIsNamedAndThenWithoutCredentials() throws Exception {
        MockServer other = api.sources.mock(_ -> new Answer(200, "item: " + ITEM, Map.of()));
        String document = "paths: {/a: {$ref: '%s/a.yaml#/item'}}".formatted(other.url());
        Upstream up = api.document(document, "");
        assertThat(SourceFixture.names(up)).isEmpty();
        assertThat(up.source().warnings())
                .containsExactly("skipped the file %s/a.yaml: it is on another host (see referenceHosts)"
                        .formatted(other.url()));
        assertThat(other.seen).isEmpty();

        assertThat(SourceFixture.names(
                        api.document(document, "'referenceHosts': '127.0.0.1', 'headers': {'X-Key': 'k'}")))
                .containsExactly("op");
        assertThat(other.seen.getFirst().header("X-Key")).isEmpty();
    }

    @Test
    void aDocumentOnTheWebReachesOnlyItsOwnFolder() throws Exception {
        Path local = api.write("local.yaml", "get: {}");
        api.behaviour = request -> new Answer(
                200,
                request.url().getPath().equals("/v1/api.yaml") ? """
                openapi: 3.1.0
                paths: {/a: {$ref: a.yaml}, /b: {$ref: ../b.yaml}, /c: {$ref: '%%2e%%2e/c.yaml'}, /d: {$ref: '%s'}}
                """.formatted(local.toUri()) : "get: {}",
                Map.of());
        Upstream up = api.sources.upstream("{'openapi': '%s/v1/api.yaml'}", api.server.url());
        assertThat(SourceFixture.names(up)).containsExactly("get_a");
        assertThat(api.server.seen)
                .extracting(request -> request.url().toString())
                .containsExactly("/v1/api.yaml", "/v1/a.yaml");
        assertThat(up.source().warnings())
                .hasSize(3)
                .allMatch(warning -> warning.contains("outside the document's folder"));
    }

    @Test
    void whateverIsSkippedIsReported() throws Exception {
        Upstream up = api.document("""
                paths:
                  /a:
                    trace: {}
                    get:
                      parameters: [{$ref: '#/nowhere'}, {$ref: '#/x-loop'}, {name: b, in: body}, {name: c, in: path}]
                      security: [{absent: []}]
                  /b: {$ref: absent.yaml}
                webhooks: {done: {}}
                x-loop: {$ref: '#/x-loop'}
                components: {securitySchemes: {tls: {type: mutualTLS}}}
                """, "");
        assertThat(SourceFixture.names(up)).containsExactly("get_a");
        assertThat(up.source().warnings())
                .containsExactly(
                        "skipped the security scheme tls: it is malformed, or its kind is not supported",
                        "skipped trace /a: it is no operation that can be called",
                        "skipped the reference #/nowhere: there is nothing at that place",
                        "skipped the reference #/x-loop: it leads only to itself",
                        "skipped the parameter \"b\" of GET /a: it has no name, or no place in a request",
                        "skipped the parameter c of GET /a: the path has no place for it",
                        "skipped the security scheme absent: it is not defined",
                        "skipped the file absent.yaml: there is no such file",
                        "skipped the webhooks: they are requests that the API makes");
    }

    @Test
    void aMergeKeyOfYamlIsFollowed() throws Exception {
        assertThat(SourceFixture.names(api.document("x-item: &item " + ITEM + "\npaths: {/a: {<<: *item}}", "")))
                .containsExactly("op");
    }
}
