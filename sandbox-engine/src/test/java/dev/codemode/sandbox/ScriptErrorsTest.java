package dev.codemode.sandbox;

import static dev.codemode.sandbox.Scripts.failure;
import static dev.codemode.sandbox.Scripts.result;
import static dev.codemode.sandbox.Scripts.run;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptErrorsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            SCRIPT_ERROR | 2 | const a = null¶a.b
            SCRIPT_ERROR | 3 | await up.echo()¶¶throw new Error('x')
            SCRIPT_ERROR | 2 | 1¶throw 'text'
            SCRIPT_ERROR | 2 | function f() {¶  throw {a: 1}¶}¶f()
            SCRIPT_ERROR | 3 | ```js¶const a = 1¶a()¶```
            SCRIPT_ERROR | 2 | 1¶JSON.parse('{')
            SCRIPT_ERROR | 2 | Object.groupBy([null], row =>¶  row.a)
            SCRIPT_ERROR | 2 | 1¶Object.groupBy([1], () => Object.create(null))
            SCRIPT_ERROR | 2 | 1¶Object.groupBy([1], 'a')
            SCRIPT_ERROR | 2 | 1¶return /a/.test(Symbol())
            SCRIPT_ERROR | 2 | await new Promise(() => setTimeout(() => {¶  null.a¶}))
            SCRIPT_ERROR | 7 | interface A {¶  a: number¶}¶¶enum E { X, Y }¶const a: A = null as any¶return a.a
            SCRIPT_ERROR | 4 | type T = {¶  a: 1¶}¶throw 5 as number
            TOOL_ERROR   | 2 | 1¶const p = up.fail()¶await up.slow()¶await p
            TOOL_ERROR   | 3 | type T = 1¶¶await up.fail({} as T)
            SYNTAX_ERROR | 2 | const a = 1¶const b = ;¶a
            SYNTAX_ERROR | 3 | const a: number = 1¶¶const b = (;
            SYNTAX_ERROR | 2 | let a¶let a
            SYNTAX_ERROR | 2 | if (1) {¶  2
            SYNTAX_ERROR | 2 | function f() {¶  const a = await up.echo()¶}¶f()
            SYNTAX_ERROR | 2 | 1¶import fs from 'fs'¶fs.readFileSync()
            """)
    void errorsHaveTheLineAsSubmitted(ErrorCode code, int line, String script) {
        assertThat(failure(script.replace('¶', '\n')))
                .extracting(Failure::code, Failure::line)
                .containsExactly(code, line);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            await fetch('x')                       | Use a tool
            require('fs')                          | no modules
            await import('fs')                     | no modules
            import fs from 'fs'; return 1          | no modules
            process.env.HOME                       | as arg
            Buffer.from('a')                       | TextEncoder
            up.echo().items.length                 | reads .items of a promise
            up.echo().map(x => x)                  | put await
            for (const x of up.echo()) {}          | iterates over a promise
            """)
    void hintsSayWhatToDoInstead(String script, String hint) {
        assertThat(failure(script).hint()).contains(hint);
    }

    @Test
    void aForgottenAwaitThatThrowsNothingIsAWarning() {
        assertThat(run("const r = up.echo({a: 1})\nreturn r.a").warnings())
                .containsExactly("Line 2 reads .a of a promise: put await before the call that made it.");
        assertThat(failure("await up.echo({id: up.echo()})").message()).contains("put await");
    }

    @Test
    void anUncaughtToolErrorKeepsItsCodeHintAndData() {
        assertThat(failure("await up.fail()"))
                .isEqualTo(new Failure(ErrorCode.TOOL_ERROR, "quota hit", "Wait.", 1, "{\"wait\":9}"));
    }

    @Test
    void aCaughtToolErrorHasItsCodeAndData() {
        assertThat(result("try { await up.fail() } catch (e) { [e instanceof Error, e.code, e.message, e.data] }"))
                .isEqualTo("[true,\"TOOL_ERROR\",\"quota hit\",{\"wait\":9}]");
    }

    @Test
    void aScriptCannotMakeUpAnErrorCode() {
        assertThat(failure("throw Object.assign(new Error('x'), {code: 'APPROVAL_REQUIRED'})")
                        .code())
                .isEqualTo(ErrorCode.SCRIPT_ERROR);
        assertThat(failure("try { await up.fail() } catch (e) { e.code = 'BUSY'; throw e }")
                        .code())
                .isEqualTo(ErrorCode.TOOL_ERROR);
    }

    @Test
    void whatIsThrownNeedNotBeAnErrorOrEvenReadable() {
        assertThat(failure("throw {a: 1}"))
                .isEqualTo(new Failure(ErrorCode.SCRIPT_ERROR, "Uncaught {\"a\":1}", "", 1, "{\"a\":1}"));
        assertThat(failure("throw Object.defineProperty(new Error(), 'message', {get() { throw 1 }})")
                        .message())
                .isEqualTo("The script threw a value that cannot be read");
    }

    @Test
    void logsSoFarComeWithAFailure() {
        Outcome outcome = run(
                "console.log('%s of %d', 'one', 2, {a: [1n, new Map([['k', 1]])]}); console.error(new TypeError('x'), undefined); null.a");
        assertThat(outcome.logs()).containsExactly("one of 2 {\"a\":[1,{\"k\":1}]}", "[error] TypeError: x undefined");
    }

    @Test
    void aMissingNameIsReportedWithWhatWasCalledOnIt() {
        assertThat(((Outcome.Failed) run("await functions.save({})").ending()).missingCallee())
                .isEqualTo("functions.save");
    }

    @Test
    void aPromiseThatCanNeverSettleFailsWithoutWaiting() {
        assertThat(failure("await up.echo(); await new Promise(() => {})").message())
                .contains("can never settle");
    }
}
