package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.at;
import static dev.codemode.runtime.TestGateway.result;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckingFirstTest {
    private static final String WRITE = "await up.write()\n";

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            UNKNOWN_TOOL      | await up.raed()
            UNKNOWN_TOOL      | return tools["up"]["raed"].raw()
            UNKNOWN_TOOL      | const [a] = await Promise.all([up.read(), up.raed()])
            UNKNOWN_TOOL      | await functions.read({})
            INVALID_ARGUMENTS | const n = (await up.add({a: "1"})).a
            INVALID_ARGUMENTS | up.add({b: Date.now()})
            INVALID_ARGUMENTS | console.log(await up.add({a: [], b: Date.now()} as any))
            """)
    void aCallThatIsBoundToFailStopsTheScriptBeforeItsFirst(ErrorCode code, String call) {
        Reply reply = GATEWAY.run(WRITE + call);
        assertThat(reply.errorCode()).contains(code);
        assertThat(at(reply, "/error/line")).isEqualTo("2");
        assertThat(GATEWAY.up.received()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"async () => {%s}", "export default async function () {%s}", "async function main() {%s}"})
    void soDoesOneInTheFunctionThatIsTheScript(String shape) {
        assertThat(GATEWAY.run(shape.formatted(WRITE + "await up.raed()")).errorCode())
                .contains(ErrorCode.UNKNOWN_TOOL);
        assertThat(GATEWAY.up.received()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "try { await up.raed() } catch {}",
                "await up.raed().catch(() => 0)",
                "await Promise.allSettled([up.raed()])",
                "if (arg) await up.raed()",
                "arg && await up.raed(); arg ? await up.raed() : 0; arg?.f(await up.raed())",
                "for (const n of []) await up.raed()",
                "if (!arg) return\nawait up.raed()",
                "const later = async () => await up.raed(); 1",
                "up.raed(); 1",
                "await up.add({a: Date.now()}); await up.add({a: '1', ...{a: 1}}); await up.add.call(null, {a: 1})",
                "up = {raed() {}}; await up.raed()",
                "globalThis.mine = {f() {}}; await mine.f()",
                "const files = {f() {}}; await files.f(); await JSON.parse('1'); await crypto.randomUUID(); await csv.parse('a'); await help.call(null, 'up')"
            })
    void whatMayNotHappenOrMayBeCaughtIsLeftToRun(String rest) {
        result(GATEWAY.run(WRITE + rest));
        assertThat(GATEWAY.up.received()).startsWith("write {}");
    }

    @Test
    @Tag("slow")
    void theCompilerChecksWhatIsNotLiteralIfItIsAskedTo() {
        String tsc = Json.quote(System.getProperty("codemode.root") + "/node_modules/.bin/tsc");
        try (TestGateway gateway = new TestGateway("{\"typecheck\": " + tsc + "}")) {
            for (String declaration : List.of("const a = String(1)", "const a: string = String(1)")) {
                Reply wrong = gateway.run("```\n" + WRITE + declaration + "\nreturn up.add({a})\n```");
                assertThat(wrong.errorCode()).contains(ErrorCode.TYPE_ERROR);
                assertThat(at(wrong, "/error/message")).startsWith("Type 'string' is not assignable to type 'number'");
                assertThat(at(wrong, "/error/line")).isEqualTo("4");
            }
            assertThat(gateway.up.received()).isEmpty();
            assertThat(gateway.result("const tools = {}; tools.n = 1; return (await up.add({a: tools.n})).serial"))
                    .isEqualTo("1");
        }
    }
}
