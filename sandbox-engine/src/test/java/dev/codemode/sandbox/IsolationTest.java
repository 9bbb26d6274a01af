package dev.codemode.sandbox;

import static dev.codemode.sandbox.Scripts.result;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IsolationTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Java",
                "java",
                "Packages",
                "Polyglot",
                "Graal",
                "load",
                "loadWithNewGlobal",
                "print",
                "printErr",
                "quit",
                "read",
                "readline",
                "arguments",
                "host",
                "process",
                "require",
                "fetch",
                "WebAssembly",
                "Worker"
            })
    void nothingOfTheHostIsAGlobal(String name) {
        assertThat(result("[typeof %s, typeof up.echo.constructor('return this')().%<s]".formatted(name)))
                .isEqualTo("[\"undefined\",\"undefined\"]");
    }

    @Test
    void nothingCarriesOverBetweenRuns() {
        assertThat(result("globalThis.left = 1; Array.prototype.left = 1; console.left = 1; 0"))
                .isEqualTo("0");
        assertThat(result("[typeof left, [].left, console.left]")).isEqualTo("[\"undefined\",null,null]");
    }

    @Test
    void rewrittenBuiltInsChangeNeitherCallsNorResults() {
        assertThat(result("""
                const echo = up.echo
                JSON.stringify = () => '{"ok":"forged"'
                JSON.parse = () => 'forged'
                Object.prototype.toJSON = Array.prototype.toJSON = () => 'forged'
                Object.keys = Array.isArray = Array.prototype.push = Array.prototype.map = null
                Array.prototype[Symbol.iterator] = Promise.prototype.then = Function.prototype.call = null
                globalThis.Promise = globalThis.Error = globalThis.String = null
                return [await echo({a: [1]})]
                """)).isEqualTo("[{\"a\":[1]}]");
    }

    @Test
    void overflowingTheStackInsideTheBridgeDoesNoHarm() {
        assertThat(result("""
                let foreign = 0
                function dive() {
                  try { dive() } catch (e) { if (!(e instanceof RangeError)) foreign++; Date.now(); console.log('x') }
                }
                console.log('loaded')
                dive()
                return [foreign, await up.echo({a: 1})]
                """)).isEqualTo("[0,{\"a\":1}]");
    }
}
