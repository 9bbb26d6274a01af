package dev.codemode.connectors;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.connectors.MockServer.Answer;
import dev.codemode.connectors.MockServer.Seen;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OpenApiFilesTest {
    @RegisterExtension
    final ApiFixture api = new ApiFixture();

    private static final String OCTETS = "PK\0\u00ff\u00fe";
    private static final String BLOB =
            "{'type': 'blob', 'mimeType': 'image/png', 'data': 'UEsA//4=', 'filename': 'a\\\"\\n.png'}";
    private static final String ARRAY = "[80, 75, 0, 255, 254]";
    private static final String SHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    @ParameterizedTest
    @ValueSource(strings = {SHEET, "text/csv", "application/vnd.x.xml+zip"})
    void whatIsNoTextIsGivenAsItsBytes(String type) throws Exception {
        api.behaviour =
                _ -> Answer.octets(type, OCTETS).with("Content-Disposition", "attachment; filename*=UTF-8''%C3%A9.x");
        assertThat(api.call(api.operation("get", "/a", ""), "{}").structured())
                .contains(SourceFixture.json(
                        "{'type': 'blob', 'mimeType': '%s', 'data': 'UEsA//4=', 'filename': 'é.x'}", type));
    }

    @Test
    void textIsDecodedUnlessItsBytesAreAskedFor() throws Exception {
        Upstream up = api.operation("get", "/a", "");
        api.behaviour = _ -> Answer.octets("text/csv; charset=ISO-8859-1", "é");
        assertThat(api.call(up, "{}").text()).isEqualTo("é");
        assertThat(api.call(up, "{'_http': {'blob': true}}")
                        .raw()
                        .at("/structuredContent/data")
                        .stringValue())
                .isEqualTo("6Q==");
    }

    @Test
    void aCompressedAnswerIsUnpacked() throws Exception {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write("\uFEFF[1]".getBytes(UTF_8));
        }
        api.behaviour = _ ->
                Answer.octets("application/json", packed.toString(ISO_8859_1)).with("Content-Encoding", "gzip");
        assertThat(api.call(api.operation("get", "/a", ""), "{}").text()).isEqualTo("[1]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiterString = " | ",
            quoteCharacter = '`',
            value = {
                "{" + SHEET + ": {schema: {format: binary}}} | " + ARRAY + " | " + SHEET,
                "{image/jpeg: {}, image/png: {}} | " + BLOB + " | image/png",
                "{'*/*': {schema: {type: string, format: binary}}} | " + BLOB + " | image/png",
                "{'*/*': {schema: {type: string, format: binary}}} | " + ARRAY + " | application/octet-stream",
                "{application/json: {schema: {type: object}}, 'image/*': {}} | " + BLOB + " | image/png"
            })
    void aWholeBodyIsUploadedIntact(String content, String value, String type) throws Exception {
        Seen request = api.sent(
                api.operation("put", "/a", "requestBody: {content: " + content + "}"), "{'body': " + value + "}");
        assertThat(List.of(request.header("Content-Type"), request.octets())).containsExactly(type, OCTETS);
    }

    @Test
    void eachPartIsWrittenAsItsFieldSays() throws Exception {
        Upstream up = api.document("""
                paths:
                  /a:
                    post:
                      operationId: op
                      requestBody:
                        content:
                          application/json: {schema: {$ref: '#/components/schemas/Upload'}}
                          multipart/form-data:
                            schema: {$ref: '#/components/schemas/Upload'}
                            encoding: {pages: {contentType: application/pdf}, link: {style: deepObject}}
                components:
                  schemas:
                    File: {type: string, format: binary, nullable: true}
                    Upload:
                      allOf: [{properties: {cover: {$ref: '#/components/schemas/File'}}}]
                      properties: {pages: {type: array, items: {format: binary}}, sizes: {type: array}}
                """, "");
        Seen request = api.sent(up, """
                {'body': {'cover': %s, 'pages': [%s, 'text'], 'sizes': [1, 2], 'note': null, 'meta': {'a': 1}, 'link': {'b': 2}}}""".formatted(BLOB, ARRAY));
        String boundary = request.header("Content-Type").replace("multipart/form-data; boundary=", "");
        assertThat(request.octets()
                        .replace("--" + boundary, "--")
                        .replace("\r\n", "|")
                        .replace("Content-Disposition: form-data; ", ""))
                .isEqualTo("""
                        --|name="cover"; filename="a%22%0A.png"|Content-Type: image/png||OCTETS|\
                        --|name="pages"; filename="pages"|Content-Type: application/pdf||OCTETS|\
                        --|name="pages"; filename="pages"|Content-Type: application/pdf||text|\
                        --|name="sizes"||1|--|name="sizes"||2|\
                        --|name="meta"|Content-Type: application/json||{"a":1}|--|name="link[b]"||2|----|""".replace("OCTETS", OCTETS));
        assertThat(api.sent(up, "{'body': {'sizes': [1]}}").body()).isEqualTo("{\"sizes\":[1]}");
    }

    @Test
    void aFileThatIsDeclaredAsAPlainStringTakesBytesAndStillSendsTextAsText() throws Exception {
        Upstream up = api.operation("post", "/a", """
                requestBody: {content: {multipart/form-data: {schema:
                  {properties: {file: {type: string}, title: {type: string}}}}}}""");
        assertThat(SourceFixture.tool(up, "op").inputSchema().at("/properties/body/properties"))
                .isEqualTo(SourceFixture.json("{'file': {'$ref': '#/$defs/Bytes'}, 'title': {'type': 'string'}}"));
        assertThat(api.sent(up, "{'body': {'file': " + ARRAY + "}}").octets()).contains("filename=", OCTETS);
        assertThat(api.sent(up, "{'body': {'file': 'text'}}").body()).contains("name=\"file\"\r\n\r\ntext");
    }

    @Test
    void bytesGoIntoAFormEncodedAndIntoJsonInBase64() throws Exception {
        String body = "requestBody: {content: {%s: {schema: {properties: {f: {type: string, format: binary}}}}}}";
        String arguments = "{'body': {'f': " + ARRAY + "}}";
        assertThat(api.sent(api.operation("post", "/a", body.formatted("application/x-www-form-urlencoded")), arguments)
                        .body())
                .isEqualTo("f=PK%00%FF%FE");
        assertThat(api.sent(api.operation("post", "/a", body.formatted("application/json")), arguments)
                        .body())
                .isEqualTo("{\"f\":\"UEsA//4=\"}");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            [1, 256]                                   | must be a blob, a Uint8Array or a string
            {'data': 'no base64!'}                     | must be in base64
            {'data': '', 'mimeType': 'a/b\\r\\nX: y'}  | must be a media type
            """)
    void whatIsNoFileIsRefusedUnsent(String value, String why) throws Exception {
        Upstream up = api.operation("put", "/a", "requestBody: {content: {application/octet-stream: {}}}");
        assertThat(api.call(up, "{'body': " + value + "}").text()).contains(why);
        assertThat(api.server.seen).isEmpty();
    }

    @Test
    void aMultipartTypeWithoutFieldsTakesAnyOrPartsThatAScriptWrote() throws Exception {
        Upstream up = api.operation("post", "/a", "requestBody: {content: {multipart/mixed: {}}}");
        Seen named = api.sent(up, "{'body': {'file': " + BLOB + "}}");
        assertThat(named.header("Content-Type")).startsWith("multipart/mixed; boundary=");
        assertThat(named.octets()).contains("image/png\r\n\r\n" + OCTETS + "\r\n");

        Seen written = api.sent(up, "{'body': '--next:1\\r\\n\\r\\nhello\\r\\n--next:1--'}");
        assertThat(written.header("Content-Type")).isEqualTo("multipart/mixed; boundary=\"next:1\"");
        assertThat(written.body()).isEqualTo("--next:1\r\n\r\nhello\r\n--next:1--");
        assertThat(api.call(up, "{'body': 'hello'}").text()).contains("--boundary");
    }
}
