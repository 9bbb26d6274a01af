package dev.codemode.runtime;

import static dev.codemode.runtime.TestGateway.at;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.ToolResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShapeHintsTest {
    private static final String TYPE =
            "{ rows: { qty: number; tag: null }[]; memo: string; none: unknown[]; steady: number }";

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{\"secrets\": [\"swordfish\"]}");

    /** Another result comes after the one that is misread, and an absent field of it is read without harm. */
    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", quoteCharacter = '~', textBlock = """
            r.items.length ==> has no `.items`. Its type is TYPE
            [r.items, other.nope].map(list => list.length && r.items.length) ==> has no `.items`. Its type is TYPE
            r.map(row => other.nope) ==> has no `.map`. Its type is TYPE
            r[0].qty ==> has no `[0]`. Its type is TYPE
            for (const row of r); ==> is not an array. Its type is TYPE
            const [first] = r ==> is not an array. Its type is TYPE
            await mapLimit(r.items, 2, x => x) ==> has no `.items`. Its type is TYPE
            const {data: {rows}} = r ==> has no `.data`. Its type is TYPE
            Object.keys(r.data) ==> has no `.data`. Its type is TYPE
            JSON.parse(r.text) ==> has no `.text`. Its type is TYPE
            JSON.parse(r).items.length ==> has no `.items`. Its type is TYPE
            r.memo.map(x => x) ==> has the type TYPE
            r.rows.map(row => row.price.toFixed()) ==> , at `.rows[0]`, has no `.price`. Its type is { qty: number; tag: null }
            r.rows.find(row => row.id === 1).qty ==> , at `.rows[0]`, has no `.id`. Its type is { qty: number; tag: null }
            r.rows[0].tag.length ==> , at `.rows[0]`, has null for `.tag`. Its type is { qty: number; tag: null }
            r.rows.qty.toFixed() ==> , at `.rows`, has no `.qty`. Its type is { qty: number; tag: null }[]
            r.none[0].qty ==> , at `.none`, is an empty array.
            """)
    void theHintHasTheTypeOfWhatWasRead(String mistake, String hint) {
        Reply reply = GATEWAY.run("""
                const r = await up.read({rows: [{qty: 1, tag: null}], memo: 'text', none: [], steady: 1})
                const other = await up.add({a: 1}); other.nope;
                """ + mistake);
        assertThat(at(reply, "/error/hint"))
                .isEqualTo("The result of up.read" + (hint.startsWith(",") ? "" : " ") + hint.replace("TYPE", TYPE));
        assertThat(at(reply, "/error/data")).isEmpty();
        assertThat(GATEWAY.up.received()).hasSize(2);
    }

    @Test
    void aValueThatWasReadOnAnEarlierLineIsFound() {
        assertThat(hint("const {items} = await up.read({foo: 1})\nawait up.add({a: 1})\nitems.length"))
                .startsWith("The result of up.read has no `.items`. Its type is { foo: number; serial: number }");
    }

    @Test
    void textIsSaidToBeText() {
        GATEWAY.up.answerNext(completedFuture(ToolResult.ofText("a, b")));
        assertThat(hint("(await up.read()).names.length")).isEqualTo("The result of up.read has the type string");
    }

    @Test
    void parsedTextAndEarlierResultsAreWatchedToo() {
        assertThat(hint("JSON.parse((await up.read({text: '{\"n\": [1]}'})).text).list.length"))
                .isEqualTo("The result of JSON.parse has no `.list`. Its type is { n: number[] }");
        GATEWAY.result("({n: [1]})");
        assertThat(hint("$results[0].map(x => x)")).isEqualTo("$results[0] has no `.map`. Its type is { n: number[] }");
    }

    @Test
    void noWriteIsRepeatedAndALateAnswerChangesNothing() {
        assertThat(hint("up.read({ms: 300}).then(late => late.c.d); (await up.write({a: 1})).b.c"))
                .startsWith("The result of up.write has no `.b`.")
                .contains("already sent");
        assertThat(GATEWAY.up.received()).hasSize(2);
    }

    @Test
    void aSecretInAKeyIsRedacted() {
        assertThat(hint("(await up.read({['sword' + 'fish']: 1})).a.b"))
                .contains("[redacted]")
                .doesNotContain("swordfish");
    }

    @Test
    void otherErrorsGetNoType() {
        assertThat(hint("const r = await up.read(); r = 1")).isEmpty();
        assertThat(hint("const r = {}; r.a.b")).isEmpty();
    }

    private static String hint(String code) {
        return at(GATEWAY.run(code), "/error/hint");
    }
}
