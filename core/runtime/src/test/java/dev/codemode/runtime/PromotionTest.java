package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@Tag("stored")
class PromotionTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    private final Snippets snippets = GATEWAY.codemode().snippets();

    @Test
    void theThirdScriptOfAShapeBecomesASnippetWithoutAnotherCall() throws InterruptedException {
        GATEWAY.run(
                "const repo = 'a'; const r = await up.read({repo, n: 10}); await up.send_mail({to: `dev@a`, about: 'a', id: crypto.randomUUID()}); r.repo");
        GATEWAY.run(
                "const name: string = \"b\"\nconst row = await up.read({repo: name, n: 10})\nawait up.send_mail({to: 'dev@b', about: 'b', id: crypto.randomUUID()})\nrow.repo");
        Reply third = GATEWAY.run(
                "const repo = 'c'; const r = await up.read({repo, n: 10}); await up.send_mail({to: `ops@c`, about: 'c', id: crypto.randomUUID()}); r.repo");

        assertThat(third.promoted()).contains("read-then-send-mail");
        assertThat(GATEWAY.up.received()).hasSize(6);
        JsonNode snippet = snippets.show("read-then-send-mail");
        assertThat(snippet.path("source").stringValue()).isEqualTo("""
                // @name: read-then-send-mail
                // @description: Calls up.read, then up.send_mail. Returns string. May write with up.send_mail.
                // @input: {"type":"object","properties":{"repo":{"type":"string"},"to":{"type":"string"}},"required":["repo","to"]}
                const repo = args.repo; const r = await up.read({repo, n: 10}); await up.send_mail({to: args.to, about: args.repo, id: crypto.randomUUID()}); r.repo
                """);
        assertThat(snippet.path("run").stringValue()).isEqualTo(third.run());
        assertThat(GATEWAY.result("snippets.read_then_send_mail({repo: 'd', to: 'x'})"))
                .isEqualTo("\"d\"");
        assertThat(GATEWAY.result("help('snippets.read-then-send-mail')"))
                .contains("Promise<string>", "Learned from an agent");

        Reply later = GATEWAY.run(
                "const x = 'e'; const r = await up.read({repo: x, n: 10}); await up.send_mail({to: 'y', about: 'e', id: crypto.randomUUID()}); r.repo");
        assertThat(later.promoted()).isEmpty();
        assertThat(later.warnings())
                .singleElement()
                .asString()
                .endsWith("snippets.read_then_send_mail({\"repo\":\"e\",\"to\":\"y\"})");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "async () => Object.keys(await up.read({page: -%d, tags: ['x%<d']})).filter(key => key)",
                "export default async () => { const n = 1; return [await up.read({q: `is:%d ${n}`}), await up.read()] }",
                "```ts\nasync function main() { for (const n of [1, %d]) await up.put({n}).catch(() => 0) }\n```",
                "const args = {n: %d}; await Promise.all([up.write(args), up.write({fail: true}).catch(e => e.code)])"
            })
    void anyShapeOfScriptCanBePromoted(String script) {
        assertThat(runThrice(script).promoted()).isPresent();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "await up.read({only: %d})",
                "[%d].map(n => n * 2)",
                "await up.add({a: 1}); await up.add({a: 2}) // %d",
                "await up.add({a: %d}); await up.add({a: $results.length})",
                "await up.add({a: %d}); await up.read({password: 'swordfish'})",
                "await up.put({a: %d}); await up.read({h: 'ghp_abcdefghijklmnop1234'})",
                "await up.read(); await up[['read', 'write', 'put'][%d - 1]]()",
                // Its own text is part of its result, so the replay cannot give the same.
                "const f = () => up.read({n: %d}); await f(); await f(); String(f)"
            })
    void whatIsNoGoodAsAToolIsNotPromoted(String script) {
        Reply third = runThrice(script);
        assertThat(third.ok()).isTrue();
        assertThat(third.promoted()).isEmpty();
    }

    @Test
    void aLiteralThatNamesAToolIsNoParameter() {
        Stream<Reply> replies = Stream.of("read", "write", "put")
                .map(tool -> GATEWAY.run("const f = up['" + tool + "']; await f(); await f()"));
        assertThat(replies).allMatch(reply -> reply.ok() && reply.promoted().isEmpty());
    }

    @Test
    void aHeaderSavesAScriptAndEachChangeIsANewVersion() throws InterruptedException {
        String header =
                "// @name: open-bugs\r\n// @description: " + "long ".repeat(100) + "\r\n// @tags: bugs, triage\r\n";
        Reply first = GATEWAY.run(RunRequest.of(header + "up.read({repo: args.repo})")
                .withArgument(Json.object().put("repo", "a")));
        assertThat(first.promoted()).contains("open-bugs");
        assertThat(snippets.show("open-bugs")
                        .at("/inputSchema/properties/repo/type")
                        .stringValue())
                .isEqualTo("string");
        assertThat(snippets.show("open-bugs").path("description").stringValue()).hasSizeLessThanOrEqualTo(300);
        assertThat(snippets.search("triage", 5)).hasSize(1);

        GATEWAY.run(header + "2");
        GATEWAY.run(header + "2");
        assertThat(GATEWAY.run(header + "throw 3").promoted()).isEmpty();
        assertThat(snippets.history("open-bugs")).hasSize(2);
        assertThat(GATEWAY.result("snippets.openBugs()")).isEqualTo("2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            // @name: two words                        | line 1: a @name is
            // @name: Execute-Code                     | built-in tool
            // @description: nameless                  | no @name
            // @name: x¶// @input: {"type":¶// oops    | line 2: @input is not JSON
            // @name: x¶// @input: {"required": "a"}   | line 2: @input must be the JSON Schema of an object
            // @name: x¶$results.length                | depends on $results
            """)
    void aBadHeaderIsAWarning(String header, String warning) {
        Reply reply = GATEWAY.run(header.replace('¶', '\n') + "\n7");
        assertThat(result(reply)).isEqualTo("7");
        assertThat(reply.promoted()).isEmpty();
        assertThat(reply.warnings()).singleElement().asString().contains(warning);
    }

    @Test
    void whatAPersonPromotedNoAgentCanReplace() throws InterruptedException {
        Reply run = GATEWAY.run(
                RunRequest.of("args.n * 2").withArgument(Json.object().put("n", 1)));
        snippets.promote(run.run(), Optional.of("double-it"));
        assertThat(GATEWAY.run("// @name: doubleIt\n0").warnings())
                .singleElement()
                .asString()
                .contains("a person added double-it");
        assertThat(GATEWAY.result("snippets.double_it({n: 4})")).isEqualTo("8");
        assertThatThrownBy(() -> snippets.promote(GATEWAY.run("throw 1").run(), Optional.of("x")))
                .hasMessageContaining("did not succeed");
    }

    @Test
    void underReviewACandidateWaitsForAPerson() throws InterruptedException {
        try (TestGateway gateway = new TestGateway("{\"promotion\": \"review\"}")) {
            Reply third = IntStream.range(1, 4)
                    .mapToObj(n -> gateway.run("await up.read(); (await up.read({n: " + n + "})).n"))
                    .toList()
                    .getLast();
            assertThat(third.promoted()).isEmpty();
            assertThat(gateway.run("snippets.read_by_n({n: 4})").errorCode()).contains(ErrorCode.UNKNOWN_TOOL);
            assertThat(gateway.codemode().snippets().list())
                    .singleElement()
                    .matches(snippet -> snippet.path("status").stringValue().equals("candidate"));

            gateway.codemode().snippets().promote(third.run(), Optional.of("reviewed"));
            assertThat(gateway.result("snippets.reviewed({n: 4})")).isEqualTo("4");
            assertThat(gateway.codemode().snippets().list()).hasSize(1);
        }
    }

    @Test
    void withPromotionOffNothingIsSaved() throws InterruptedException {
        try (TestGateway gateway = new TestGateway("{\"promotion\": \"off\"}")) {
            IntStream.range(1, 4).forEach(n -> gateway.run("await up.read(); await up.read({n: " + n + "})"));
            assertThat(gateway.run("// @name: x\n1").warnings())
                    .singleElement()
                    .asString()
                    .contains("promotion is off");
            assertThat(gateway.codemode().snippets().list()).isEmpty();
        }
    }

    private static Reply runThrice(String script) {
        return IntStream.range(1, 4)
                .mapToObj(n -> GATEWAY.run(script.formatted(n)))
                .toList()
                .getLast();
    }
}
