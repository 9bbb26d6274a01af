package dev.codemode.console;

import static dev.codemode.console.TeamFixture.ADA;
import static dev.codemode.console.TeamFixture.BOB;
import static dev.codemode.console.TeamFixture.save;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import tools.jackson.databind.JsonNode;

@ExtendWith(TeamFixture.class)
class OpenApiDocumentTest {
    private final JsonNode document = BOB.get("/openapi.json").json();

    @Test
    void aSnippetIsAnOperationWhoseBodyIsItsInput() {
        JsonNode call = document.path("paths").path("/api/snippets/sum").path("post");
        assertThat(call.asObject().deepCopy().retain("operationId", "summary", "tags"))
                .isEqualTo(Json.parse(
                        "{\"operationId\": \"sum\", \"summary\": \"Add two numbers\", \"tags\": [\"maths\"]}"));
        JsonNode input = resolve(call.at("/requestBody/content/application~1json/schema"));
        assertThat(input.path("required")).hasToString("[\"a\"]");
        assertThat(resolve(input.at("/properties/a"))).hasToString("{\"type\":\"number\"}");
    }

    @Test
    void everyReferenceLeadsSomewhereInTheDocument() {
        assertThat(document.findParents("$ref"))
                .isNotEmpty()
                .allSatisfy(holder -> assertThat(resolve(holder).isObject())
                        .as(holder.toString())
                        .isTrue());
    }

    @Test
    void itHasTheSnippetsOfTheUserWhoAsks() {
        save("unlisted", "1");
        assertThat(ADA.get("/openapi.json").json().path("paths").propertyNames())
                .contains("/api/snippets/unlisted");
        assertThat(BOB.get("/openapi.json").body()).doesNotContain("unlisted");
    }

    @Test
    void itNamesTheAddressThatClientsUseAndAsksForATokenOnlyIfOneIsNeeded() {
        assertThat(document.at("/servers/0/url").stringValue()).isEqualTo(BOB.url());
        assertThat(document.path("security")).hasToString("[{\"bearer\":[]}]");
        try (TestServer open = new TestServer("{\"http\": {\"url\": \"https://team.example.com/\"}}")) {
            JsonNode other = open.with("").get("/openapi.json").json();
            assertThat(other.at("/servers/0/url").stringValue()).isEqualTo("https://team.example.com");
            assertThat(other.propertyNames())
                    .containsExactlyInAnyOrder("openapi", "info", "servers", "paths", "components");
        }
    }

    private JsonNode resolve(JsonNode holder) {
        return document.at(holder.required("$ref").stringValue().substring(1));
    }
}
