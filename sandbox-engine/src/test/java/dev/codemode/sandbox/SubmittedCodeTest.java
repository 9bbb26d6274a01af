package dev.codemode.sandbox;

import static dev.codemode.sandbox.Scripts.failure;
import static dev.codemode.sandbox.Scripts.result;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubmittedCodeTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "3+4",
                "class A { #n = 7n; static has(a) { return #n in a } get n() { return this.#n } }\nNumber(new A().n)",
                "3+4; // seven",
                "return 7",
                "const a = await Promise.resolve(3)\nconst b = 4\na + b",
                "() => 7",
                "async () => { return 7 };",
                "async function () { return 7 }",
                "// a note\nfunction () { return 7 };",
                "(async () => 7)()",
                "async function go() { return 7 }",
                "const go = async () => 7",
                "const base = 3\nfunction four() { return 4 }\nfunction go() { return base + four() }",
                "function unused() { return 0 }\nasync function main() { return 7 }",
                "function count(n = 0) { return n < 7 ? count(n + 1) : n }",
                "let runs = 6\nasync function main() { return ++runs }\nmain()",
                "seven()\nfunction seven() { return 7 }",
                "export default async()=>7",
                "export default async function () { return 7 }",
                "export default function go() { return 7 }\nfunction main() { return 0 }",
                "let runs = 6\nexport default function go() { return ++runs }\ngo()",
                "export const n = 7\nexport async function main() { return n }",
                "```js\nreturn 7\n```",
                "```\r\nreturn 7\r\n```\r\n",
                "Here is the `script`:\n```typescript\nconst n: number = 7\nreturn n\n```\nIt gives 7.",
                "```js return 7```",
                "const fence = `\n\\`\\`\\`js\n`; return fence.length",
                "#!/usr/bin/env node\n7",
                "\uFEFF7",
                "'use strict'; 7",
                "if (false) { 1 } else { 7 }",
                "try { throw 1 } catch { 7 }",
                "'seven!!'.length",
                "const n = 3;\n`${n}abcdef`.length",
                "const { a, b } = { a: 3, b: 4 };\n(a + b)",
                "const tools = 3, args = 2, up = 2; tools + args + up",
                "const text = 'export default 1; return 2'; 7",
                "enum Day { Sun = 7 }\nreturn Day.Sun",
                "function id<T>(x: T): T { return x }\nid<number>(7)",
                "new Set<string>('abcdefg').size",
                "const o = { n: 7 } satisfies { n: number }; o.n as number",
                "interface A { n: number }\ntype B = A\nexport default async (): Promise<B['n']> => 7",
                "async function (n: number = 7) { return n }",
                "import type { A } from 'a'\nconst n: A = 7\nn!",
                "class Box { constructor(private n: number) {} get() { return this.n } }\nnew Box(7).get()",
                "const a = 2; (a>(1)) ? 7 : 0"
            })
    void eachShapeGivesSeven(String code) {
        assertThat(result(code)).isEqualTo("7");
    }

    @Test
    void objectLiteralsAndStringsAreExpressions() {
        assertThat(result("{a: 1}")).isEqualTo("{\"a\":1}");
        assertThat(result("{a: 1, b: await 2};")).isEqualTo("{\"a\":1,\"b\":2}");
        assertThat(result("'a\\tb'")).isEqualTo("\"a\\tb\"");
        assertThat(result("1;`b`")).isEqualTo("\"b\"");
        assertThat(result("const { a } = { a: 1 }")).isEqualTo("null");
    }

    @Test
    void aFunctionReceivesTheArgument() {
        Script script = Scripts.script(
                "(input) => [input.value * 2, arg.value, args.value]", "{\"value\":21}", 60_000, List.of());
        assertThat(result(Scripts.shared().run(script, new FakeHost()))).isEqualTo("[42,21,21]");
    }

    @Test
    void aHelperThatWasLeftUnusedIsNotCalled() {
        FakeHost host = new FakeHost();
        Scripts.shared()
                .run(Scripts.script("const a = await up.read()\nasync function wipe() { await up.wipe() }"), host);
        assertThat(host.calls).extracting(Call::tool).containsExactly("read");
    }

    @Test
    void severalUncalledFunctionsAreAnErrorRatherThanANull() {
        Failure failure = failure("function a() {}\nfunction b() {}");
        assertThat(failure.code()).isEqualTo(ErrorCode.SYNTAX_ERROR);
        assertThat(failure.hint()).contains("return b(arg)");
    }

    @Test
    void codeCannotCloseItsWrapper() {
        assertThat(failure("1}); (async () => {").code()).isEqualTo(ErrorCode.SYNTAX_ERROR);
    }
}
