package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.at;
import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.sandbox.ErrorCode;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CallingToolsTest {
    private static final String ODD_TOOLS = """
            [{"name": "get-x"}, {"name": "then"}, {"name": "raw"}, {"name": "constructor"}, {"name": "a.b"}, {"name": "read"}]
            """;
    private static final FakeTools SPACED = new FakeTools("my server", ODD_TOOLS);

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway(
            "{}",
            SPACED,
            new FakeTools("JSON", "[{\"name\": \"parse\"}]"),
            new FakeTools("fetch", "[{\"name\": \"fetch\"}]"));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "up.send_mail",
                "up.sendMail",
                "up['send-mail']",
                "tools.up['send-mail']",
                "tools.send_mail",
                "up_send_mail",
                "tools['up.send-mail']",
                "(({send_mail}) => send_mail)(up)"
            })
    void everySpellingReachesTheToolByItsOwnName(String spelling) {
        assertThat(GATEWAY.result(spelling + "({to: 'a'})")).isEqualTo("{\"to\":\"a\",\"serial\":1}");
        assertThat(GATEWAY.up.received()).containsExactly("send-mail {\"to\":\"a\"}");
    }

    @Test
    void anyNameIsCallable() {
        GATEWAY.result("""
                await tools['my server']['get-x'](); await my_server.then(); await my_server.raw(); await my_server.raw.raw()
                await my_server.constructor(); await my_server.a.b(); await tools.JSON.parse(); await fetch.fetch(); await tools.fetch()
                """);
        assertThat(SPACED.received())
                .containsExactly("get-x {}", "then {}", "raw {}", "raw {}", "constructor {}", "a.b {}");
    }

    @Test
    void rawGivesTheResultAsItCameEvenWhenItIsAnError() {
        assertThat(GATEWAY.result("up.read.raw({fail: 1})"))
                .isEqualTo("{\"content\":[{\"type\":\"text\",\"text\":\"failed on request\"}],\"isError\":true}");
    }

    @Test
    void anErrorResultKeepsItsTextAndItsStructuredPart() {
        GATEWAY.up.answerNext(CompletableFuture.completedFuture(new ToolResult(Json.parse("""
                {"isError": true, "content": [{"type": "text", "text": "quota hit"}], "structuredContent": {"wait": 9}}
                """))));
        assertThat(at(GATEWAY.run("await up.read()"), "/error"))
                .isEqualTo("{\"code\":\"TOOL_ERROR\",\"message\":\"quota hit\",\"line\":1,\"data\":{\"wait\":9}}");
    }

    @Test
    void aServerGetsItsCallsInTheOrderThatTheyWereMade() {
        GATEWAY.result("Promise.all(Array.from({length: 100}, (_, n) => n % 2 ? up.read({n}) : up.write({n})))");
        assertThat(GATEWAY.up.received())
                .extracting(call -> call.replaceAll("\\D", ""))
                .isEqualTo(IntStream.range(0, 100).mapToObj(String::valueOf).toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            await up.send_mial()       | Did you mean up.send_mail?
            await upp.add()            | Did you mean up.add?
            await functions.drop({})   | Did you mean up.drop? The servers are up, my_server, tools.JSON, fetch.
            await tools.nope.drop()    | Did you mean up.drop?
            await my_server.drop()     | Did you mean up.drop?
            await sendMail({})         | Did you mean up.send_mail?
            await up_ad()              | Did you mean up.add?
            await tools.read()         | Write one of up.read, my_server.read.
            """)
    void aWrongNameGetsTheRightOne(String code, String hint) {
        Reply reply = GATEWAY.run(code);
        assertThat(reply.errorCode()).contains(ErrorCode.UNKNOWN_TOOL);
        assertThat(at(reply, "/error/hint")).contains(hint);
    }

    @Test
    void aMisspeltVariableIsNotTakenForAServer() {
        assertThat(GATEWAY.run("const rows = []; rowz.map(String)").errorCode()).contains(ErrorCode.SCRIPT_ERROR);
    }

    @ParameterizedTest
    @ValueSource(strings = {"up.add({a: '1'})", "up.add()", "up.add(1, 2)"})
    void badArgumentsAreNotSentAndGetTheDeclaration(String code) {
        Reply reply = GATEWAY.run(code);
        assertThat(reply.errorCode()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(at(reply, "/error/hint")).contains("function add(args: { a: number })");
        assertThat(GATEWAY.up.received()).isEmpty();
    }

    @Test
    void aScriptCanLookAround() {
        assertThat(GATEWAY.result("listServers()")).isEqualTo("[\"up\",\"my server\",\"JSON\",\"fetch\"]");
        assertThat(GATEWAY.result("await searchTools('send an email', 1)"))
                .isEqualTo(
                        "[{\"server\":\"up\",\"name\":\"send-mail\",\"path\":\"up.send_mail\",\"description\":\"Send an email\"}]");
        assertThat(GATEWAY.result("help('up.add')")).contains("function add").doesNotContain("function read");
        assertThat(GATEWAY.result("help(up) === await help('up') && help(up.add) === help('up.add')"))
                .isEqualTo("true");
    }

    @Test
    void imagesLeaveTheTextAndStayWholeInResults() {
        Reply reply = GATEWAY.run("['look', {type: 'image', data: 'AAAA', mimeType: 'image/png'}]");
        assertThat(result(reply))
                .isEqualTo("[\"look\",{\"type\":\"image\",\"mimeType\":\"image/png\",\"attachment\":1}]");
        assertThat(reply.media()).containsExactly(new Reply.Media("image", "image/png", "AAAA"));
        assertThat(GATEWAY.result("$results[0][1].data")).isEqualTo("\"AAAA\"");
    }

    @Test
    void inputPastALimitIsRefusedByName() {
        assertThat(at(GATEWAY.run("1;".repeat(500_001)), "/error/message")).contains("limits.codeChars");
        assertThat(at(GATEWAY.run(RunRequest.of("1").withTimeoutMs(300_001)), "/error/message"))
                .contains("limits.maxTimeoutMs");
        Reply large = GATEWAY.run(RunRequest.of("1").withArgument(Json.string("x".repeat(16_000_000))));
        assertThat(large.errorCode()).contains(ErrorCode.LIMIT_EXCEEDED);
        assertThat(at(large, "/error/message")).contains("limits.argumentChars");
    }
}
