package dev.codemode.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.connectors.MockServer.Seen;
import java.net.URLDecoder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpenApiRequestsTest {
    @RegisterExtension
    final ApiFixture api = new ApiFixture();

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            /a/{v}          | in: path, style: matrix, explode: true | ['x', 'y']     | /a/;v=x;v=y
            /a/{v}          | in: path, style: matrix                | {'k': 1}       | /a/;v=k,1
            /a/{v}          | in: path, style: label, explode: true  | ['x', 'y']     | /a/.x.y
            /a/{+v}         | in: path                               | 'x/y z?'       | /a/x/y%20z%3F
            /a/{v}          | in: path, x-ms-skip-url-encoding: true | 'x/y'          | /a/x/y
            /a?f={v}&raw    | in: path                               | 'x&y'          | /a?f=x%26y&raw
            /a?v={v}        | in: query                              | 'x'            | /a?v=x
            /a?v=1&w=2      | in: query                              | 3              | /a?w=2&v=3
            /100%#Target=x  | in: query                              | 1e-7           | /100%25?v=0.0000001
            /a              | in: query, allowReserved: true         | 'a/b:c&d=e+#'  | /a?v=a/b:c%26d=e%2B%23
            /a              | in: query, style: pipeDelimited        | [1, 2]         | /a?v=1%7C2
            /a              | in: query, style: deepObject           | {'k': null}    | /a?v%5Bk%5D=
            /a              | in: query, content: {text/plain: {}}   | 'x'            | /a?v=x
            /a              | in: query, content: {text/json: {}}    | 'x'            | /a?v=%22x%22
            """)
    void aParameterIsWrittenAsTheDocumentSays(String path, String definition, String value, String expected)
            throws Exception {
        Upstream up = api.operation("get", path, "parameters: [{name: v, %s}]".formatted(definition));
        assertThat(api.sent(up, "{'v': %s}".formatted(value)).url()).hasToString(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"../admin", "x/%2e%2E/admin"})
    void aValueWithSlashesCannotClimb(String value) throws Exception {
        assertThat(api.call(api.operation("get", "/a/{+v}", ""), "{'v': '%s'}".formatted(value))
                        .text())
                .contains("cannot be empty, . or ..");
        assertThat(api.server.seen).isEmpty();
    }

    @Test
    void aRequiredValueThatTheDocumentGivesIsSentUnasked() throws Exception {
        String parameters = """
                parameters: [{name: v, in: query, required: true, schema: {enum: ['2020']}},
                  {name: X-V, in: header, required: true, schema: {default: 2}},
                  {name: id, in: query, required: true, schema: {default: 7}}]""";
        Seen request = api.sent(api.operation("get", "/a", parameters), "{}");
        assertThat(request.url() + " " + request.header("X-V")).isEqualTo("/a?v=2020&id=7 2");
        assertThat(SourceFixture.tool(api.operation("delete", "/a", parameters), "op")
                        .inputSchema()
                        .path("required"))
                .isEqualTo(SourceFixture.json("['id']"));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {style: deepObject, explode: true} | [{'sku': 'a'}] | v[0][sku]=a
            {style: form, explode: false}      | ['a', 'b']     | v=a,b
            {style: form}                      | {'k': 1}       | k=1
            {contentType: application/json}    | ['a']          | v=["a"]
            {}                                 | {'k': 1}       | v={"k":1}
            {}                                 | ['a', 'b']     | v=a&v=b
            """)
    void aFormFollowsItsEncoding(String encoding, String value, String expected) throws Exception {
        Upstream up = api.operation("post", "/a", """
                requestBody: {content: {application/x-www-form-urlencoded:
                  {schema: {properties: {v: {}}}, encoding: {v: %s}}}}""".formatted(encoding));
        assertThat(URLDecoder.decode(
                        api.sent(up, "{'body': {'v': %s}}".formatted(value)).body(), UTF_8))
                .isEqualTo(expected);
    }

    @Test
    void aFormThatIsNotDescribedTakesTextOrNestedFields() throws Exception {
        Upstream up = api.operation("post", "/a", "requestBody: {content: {application/x-www-form-urlencoded: {}}}");
        assertThat(api.sent(up, "{'body': 'a=1'}").body()).isEqualTo("a=1");
        assertThat(api.sent(up, "{'body': {'a': {'b': 1}}}").body()).isEqualTo("a%5Bb%5D=1");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {application/vnd.x.v3+json: {}}              | application/vnd.x.v3+json
            {'application/json; version=2': {}}          | application/json; version=2
            {text/csv: {}, application/pdf: {}}          | text/csv, application/pdf
            {application/xml: {}, application/json: {}}  | application/json, */*;q=0.8
            """)
    void theDeclaredTypeIsAskedFor(String content, String accept) throws Exception {
        Upstream up = api.operation("get", "/a", "responses: {200: {content: %s}}".formatted(content));
        assertThat(api.sent(up, "{}").header("Accept")).isEqualTo(accept);
    }

    @Test
    void typesThatTheConfigurationOrAParameterSpellsOutAreSentAsTheyAre() throws Exception {
        String document = """
                paths: {/a: {post: {operationId: op, requestBody: {content: {application/json: {}}},
                  parameters: [{name: accept, in: header, schema: {default: application/vnd.d+json}}]}}}""";
        assertThat(api.sent(api.document(document, ""), "{}").header("Accept")).isEqualTo("application/vnd.d+json");
        Seen request = api.sent(
                api.document(document, "'headers': {'accept': 'a/b', 'content-type': 'c/d+json'}"), "{'body': 1}");
        assertThat(List.of(request.header("Accept"), request.header("Content-Type")))
                .containsExactly("a/b", "c/d+json");
    }

    @Test
    void typesThatAreRequiredAsParametersAreSentEvenWithoutABody() throws Exception {
        Seen request = api.sent(api.operation("post", "/a", """
                requestBody: {content: {text/csv: {}}}, parameters: [{name: Content-Type, in: header, required: true},
                  {name: Accept, in: header, required: true, schema: {enum: [a/b, c/d]}}]"""), "{}");
        assertThat(List.of(request.header("Content-Type"), request.header("Accept")))
                .containsExactly("text/csv", "a/b");
    }

    @Test
    void aTypeThatIsNoneGivesWayToOneThatIs() throws Exception {
        Upstream up = api.operation("post", "/a", "requestBody: {content: {'': {}, text/csv: {}}}");
        assertThat(api.sent(up, "{'body': 'a'}").header("Content-Type")).isEqualTo("text/csv");
        assertThat(up.source().warnings()).containsExactly("skipped the bodies of the type \"\": it is no media type");
    }

    @Test
    void theBodyChoosesAmongItsTypesUnlessTheScriptDoes() throws Exception {
        Upstream up = api.operation("patch", "/a", """
                requestBody: {content: {application/json-patch+json: {schema: {type: object}},
                  application/merge-patch+json: {schema: {type: object}}}}""");
        assertThat(api.sent(up, "{'body': []}").header("Content-Type")).isEqualTo("application/json-patch+json");
        assertThat(api.sent(up, "{'body': {}}").header("Content-Type")).isEqualTo("application/merge-patch+json");
        Seen own = api.sent(up, "{'body': {'a': 1}, '_http': {'headers': {'content-type': 'application/apply+yaml'}}}");
        assertThat(own.header("Content-Type") + own.body()).isEqualTo("application/apply+yaml{\"a\":1}");
    }

    @Test
    void aScriptAddsHeadersAndQueryParametersToOneCall() throws Exception {
        Upstream up = api.operation("get", "/a", "");
        Seen request = api.sent(
                up, "{'_http': {'headers': {'If-None-Match': 'e', 'Accept': 'a/b'}, 'query': {'q&': [1, '#']}}}");
        assertThat(List.of(
                        request.header("If-None-Match"),
                        request.header("Accept"),
                        request.url().toString()))
                .containsExactly("e", "a/b", "/a?q%26=1&q%26=%23");
        assertThat(api.sent(up, "{}").header("If-None-Match")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {'_http': {'headers': {'x-key': 'b'}}}                    | the configuration sets x-key
            {'_http': {'headers': {'X_Key': 'b'}}}                    | the configuration sets X_Key
            {'_http': {'query': {'key': 'b'}}}                        | the configuration sets key
            {'filter': {'key': 'b'}}                                  | the configuration sets key
            {'_http': {'headers': {'Host': 'b'}}}                     | cannot set the header "Host"
            {'_http': {'headers': {'A: b': 'c'}}}                     | cannot set the header "A: b"
            {'_http': {'headers': {'A': 'b\\nC: d'}}}                 | printable ASCII on one line
            {'_http': {'headers': {'X-HTTP-Method-Override': 'PUT'}}} | another operation
            {'_http': {'query': {'_method': 'PUT'}}}                  | another operation
            {'_http': {'headers': {'x-tenant': 'b'}}}                 | as the argument X-Tenant
            """)
    void aScriptCannotSetWhatIsNotItsOwn(String arguments, String why) throws Exception {
        Upstream up = api.document("""
                paths: {/a: {get: {operationId: op,
                  parameters: [{name: X-Tenant, in: header}, {name: filter, in: query}]}}}""", "'headers': {'X-Key': 'a'}, 'query': {'key': 'a'}");
        assertThat(api.call(up, arguments).text()).contains(why);
        assertThat(api.server.seen).isEmpty();
    }
}
