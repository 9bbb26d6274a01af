package dev.codemode.sandbox;

import static dev.codemode.sandbox.Scripts.failure;
import static dev.codemode.sandbox.Scripts.result;
import static dev.codemode.sandbox.Scripts.script;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class LimitsTest {
    private static final Limits LIMITS = Limits.DEFAULTS
            .with(Limit.MEMORY_MB, 96)
            .with(Limit.MAX_CALLS, 10)
            .with(Limit.MAX_CONCURRENT_CALLS, 3)
            .with(Limit.MAX_TIMERS, 10)
            .with(Limit.ARGUMENT_CHARS, 1000)
            .with(Limit.RESULT_CHARS, 10_000)
            .with(Limit.LOG_CHARS, 1000);
    private static final Sandbox SANDBOX = new Sandbox(LIMITS, Scripts.DIRECTORY, true);

    private final FakeHost host = new FakeHost();

    @AfterAll
    static void close() {
        SANDBOX.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "for (;;) {}",
                "await up.echo(); for (;;) { try { for (;;) {} } catch {} finally { continue } }",
                "for (;;) await null",
                "const again = () => { Promise.resolve().then(again) }; again(); await up.echo()",
                "/^(a+)+\\1b$/.test('a'.repeat(60))",
                "7n ** 90000000n",
                "({ toJSON() { for (;;) {} } })",
                "throw Object.defineProperty(new Error(), 'message', { get() { for (;;) {} } })",
                "await new Promise(() => setInterval(() => {}, 1))",
                "await up.hold()"
            })
    void runawaysTimeOut(String code) {
        Failure failure = failure(SANDBOX.run(script(code, "", 300, List.of()), host));
        assertThat(failure.code()).isEqualTo(ErrorCode.TIMEOUT);
        assertThat(failure.message()).contains("300 ms", "timeoutMs");
        assertThat(result(SANDBOX.run(script("1"), host))).isEqualTo("1");
    }

    @Test
    void aTimeoutHasItsLineAndTheLogsSoFar() {
        // A worker that has yet to start, or to load the console, could use up the time before the loop.
        assertThat(result(SANDBOX.run(script("console.log(Math.random()); 1"), host)))
                .isEqualTo("1");
        Outcome looping =
                SANDBOX.run(script("console.log('before')\nfor (;;) Math.random()", "", 2000, List.of()), host);
        assertThat(failure(looping).line()).isEqualTo(2);
        assertThat(looping.logs()).containsExactly("before");

        Failure waiting = failure(SANDBOX.run(script("\n\nawait up.hold()", "", 1000, List.of()), host));
        assertThat(waiting.line()).isEqualTo(3);
        assertThat(waiting.hint()).contains("up.hold");
        assertThat(host.held).singleElement().matches(CompletableFuture::isCancelled);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "let i = 0\nwhile (i < 1) i *= 2",
                "function spin() {\n  for (;;) {}\n}\nspin()",
                "await up.echo()\ndo {} while (true)"
            })
    void aTimeoutInALoopThatCallsNothingHasTheLoopsLine(String code) {
        assertThat(result(SANDBOX.run(script("await up.echo(); 1"), host))).isEqualTo("1");
        Failure failure = failure(SANDBOX.run(script(code, "", 1000, List.of()), host));
        assertThat(failure.line()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "const all = []; for (;;) all.push({n: all.length})",
                "const all = new Map(); for (let i = 0; ; i++) all.set(i, 'v' + i)",
                "let text = 'x'; for (;;) text += text",
                "let text = ''; for (;;) text += 'x'.repeat(1000) + text.length",
                "const all = []; for (;;) try { all.push(new Uint8Array(1e7)) } catch {}",
                "new ArrayBuffer(2 ** 40)",
                "1n << 99999999999n"
            })
    void growingWithoutEndHitsTheMemoryLimit(String code) {
        Failure failure = failure(SANDBOX.run(script(code), host));
        assertThat(failure.code()).isEqualTo(ErrorCode.MEMORY_LIMIT);
        assertThat(failure.message()).contains("memoryMb is 96");
        assertThat(result(SANDBOX.run(script("1"), host))).isEqualTo("1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            stackMb       | const f = () => 1 + f(); f()
            maxCalls      | for (;;) try { await up.echo() } catch {}
            maxCalls      | for (;;) up.echo()
            maxTimers     | for (;;) try { setTimeout(() => {}, 1e6) } catch {}
            logChars      | for (;;) try { console.log('x') } catch {}
            argumentChars | await up.echo({text: 'x'.repeat(1000)})
            resultChars   | 'x'.repeat(10000)
            resultChars   | let a = [0]; for (let i = 0; i < 60; i++) a = [a, a]; a
            maxNesting    | let a = []; for (let i = 0; i < 300; i++) a = [a]; a
            """)
    void eachLimitIsNamed(String setting, String code) {
        Failure failure = failure(SANDBOX.run(script(code), host));
        assertThat(failure.code()).isEqualTo(ErrorCode.LIMIT_EXCEEDED);
        assertThat(failure.message()).contains("limits." + setting);
        assertThat(host.calls).hasSizeLessThanOrEqualTo(10);
    }

    @Test
    void deeplyNestedCodeIsRefusedBeforeItIsParsed() {
        for (String code : List.of(
                "[".repeat(5000) + "]".repeat(5000),
                "const a: any = " + "(".repeat(5000) + "1" + ")".repeat(5000),
                "!".repeat(900_000) + "1",
                "let a: " + "A<".repeat(200_000) + "B" + ">".repeat(200_000))) {
            Failure failure = failure(SANDBOX.run(script(code), host));
            assertThat(failure.code()).isEqualTo(ErrorCode.LIMIT_EXCEEDED);
            assertThat(failure.message()).contains("limits.maxNesting");
        }
        assertThat(result(SANDBOX.run(script("'" + "(".repeat(500) + "'.length // " + "[".repeat(500)), host)))
                .isEqualTo("500");
    }

    @Test
    void callsBeyondThoseInFlightWaitTheirTurn() {
        String code = "Promise.all([1, 2, 3, 4, 5].map(n => up.%s({n})))";
        Failure failure = failure(SANDBOX.run(script(code.formatted("hold"), "", 1000, List.of()), host));
        assertThat(host.calls).hasSize(3);
        assertThat(failure.hint()).contains("limits.maxConcurrentCalls");
        assertThat(result(SANDBOX.run(script(code.formatted("slow")), host))).endsWith("{\"n\":5}]");
    }

    @Test
    void memoryThatOneRunHeldIsNotHeldAgainstTheNext() {
        for (int megabytes = 50; megabytes <= 80; megabytes += 6) {
            SANDBOX.run(
                    script("globalThis.held = Array.from({length: %d}, () => new Uint8Array(1e5)); 0"
                            .formatted(megabytes * 10)),
                    host);
            assertThat(result(SANDBOX.run(script("Array.from({length: 400}, () => new Uint8Array(1e5)).length"), host)))
                    .isEqualTo("400");
        }
    }

    @Test
    void ordinaryRecursionHasRoom() {
        assertThat(result(SANDBOX.run(script("const f = n => n && 1 + f(n - 1); f(5000)"), host)))
                .isEqualTo("5000");
    }

    @Test
    void pastTheQueueTheAnswerIsBusy() {
        Limits one = Limits.DEFAULTS
                .with(Limit.MAX_WORKERS, 1)
                .with(Limit.RUNS_PER_WORKER, 1)
                .with(Limit.MAX_QUEUED, 0);
        try (Sandbox sandbox = new Sandbox(one, Scripts.DIRECTORY, true)) {
            var first = CompletableFuture.supplyAsync(() -> sandbox.run(script("up.hold()"), host));
            await().forever().until(() -> !host.held.isEmpty());
            assertThat(failure(sandbox.run(script("1"), host)).code()).isEqualTo(ErrorCode.BUSY);
            host.release("1");
            assertThat(result(first.join())).isEqualTo("1");
        }
    }
}
