package dev.codemode.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.ToolResult;
import dev.codemode.connectors.MockServer.Answer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class OpenApiAnswersTest {
    @RegisterExtension
    final ApiFixture api = new ApiFixture();

    @ParameterizedTest
    @CsvSource({"201, false", "304, true", "404, true", "429, true", "502, true"})
    void theStatusAndTheHeadersAreInEveryResult(int status, boolean isError) throws Exception {
        api.behaviour = _ -> Answer.status(status)
                .with("Location", "/a/1")
                .with("ETag", "\"e\"")
                .with("Set-Cookie", "s=1");
        ToolResult result = api.call(api.document("paths: {/a: {get: {operationId: op}}}", "'retries': 0"), "{}");
        assertThat(result.isError()).isEqualTo(isError);
        assertThat(result.raw().path("status").intValue()).isEqualTo(status);
        assertThat(result.raw().path("headers").asObject().retain("location", "etag", "set-cookie"))
                .isEqualTo(SourceFixture.json("{'location': '/a/1', 'etag': '\\'e\\'', 'set-cookie': '[redacted]'}"));
    }

    @Test
    void aBusyServerIsStillTriedAgain() throws Exception {
        api.behaviour = _ -> Answer.status(api.server.seen.size() == 1 ? 429 : 200);
        assertThat(api.call(api.operation("get", "/a", ""), "{}").isError()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            <?page=1>; rel=prev, <?page=3&q=7&ids=1,2>; rel="last next" | {'list': 'a', 'page': 3, 'q': '7', 'ids': [1, 2]}
            </by-id/9?after[x]=c%2B&key=secret>; title="a,<b>"; rel=next | {'list': 'a', '_http': {'query': {'after[x]': 'c+'}}}
            </lists/b%2Fc>; rel=next                                    | {'list': 'b/c'}
            <?page=2>; rel=next                                         | null
            <?page=3>; rel=last                                         | null
            """)
    void aLinkBecomesTheArgumentsOfTheNextPage(String link, String expected) throws Exception {
        api.behaviour = _ -> Answer.of(200, List.of()).with("Link", link);
        Upstream up = api.document("""
                paths: {'/lists/{list}': {get: {operationId: op, parameters: [
                  {name: page, in: query, schema: {type: integer}}, {name: q, in: query, schema: {type: string}},
                  {name: ids, in: query, explode: false, schema: {type: array, items: {type: integer}}}]}}}""", "'query': {'key': 'secret'}");
        JsonNode next = api.call(up, "{'list': 'a', 'page': 2}").raw().get("next");
        assertThat(next).isEqualTo(expected.equals("null") ? null : SourceFixture.json(expected));
    }

    @Test
    void theServerSaysOnceWhatRawGivesAndADownloadIsTyped() throws Exception {
        Upstream up = api.operation("get", "/a", "responses: {200: {content: {application/pdf: {}}}}");
        assertThat(up.source().listing().join().instructions()).contains(".raw(args) gives {status, headers, next?");
        assertThat(SourceFixture.tool(up, "op").outputSchema().path("$ref").stringValue())
                .isEqualTo("#/$defs/Download");
    }
}
