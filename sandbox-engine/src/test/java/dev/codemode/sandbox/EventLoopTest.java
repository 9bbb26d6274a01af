package dev.codemode.sandbox;

import static dev.codemode.sandbox.Scripts.failure;
import static dev.codemode.sandbox.Scripts.result;
import static dev.codemode.sandbox.Scripts.run;
import static dev.codemode.sandbox.Scripts.script;
import static dev.codemode.sandbox.Scripts.shared;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class EventLoopTest {
    private final FakeHost host = new FakeHost();

    @Test
    void callsRunConcurrently() {
        var outcome = CompletableFuture.supplyAsync(
                () -> shared().run(script("Promise.all([up.hold(), up.hold(), up.hold()])"), host));
        await().forever().until(() -> host.held.size() == 3);
        host.release("1");
        assertThat(result(outcome.join())).isEqualTo("[1,1,1]");
    }

    @Test
    void eachSpellingReachesTheHostAsWritten() {
        shared().run(script("up.a(); tools.up['b-c'](); tools.d(); up.e.raw(); up.f.g(); tools.other.h()"), host);
        assertThat(host.calls)
                .extracting(call -> call.spelling() + (call.raw() ? " raw" : ""))
                .containsExactly("up.a", "up.b-c", "d", "up.e raw", "up.f.g", "other.h");
    }

    @Test
    void timersFireInOrderAndMoveTheClock() {
        assertThat(result("""
                const seen = [], start = Date.now()
                setTimeout((x) => seen.push(x), 20, 'late')
                setTimeout(() => seen.push('early'), 5)
                clearTimeout(setTimeout(() => seen.push('cleared'), 1))
                queueMicrotask(() => seen.push('micro'))
                let ticks = 0
                await new Promise(done => { const id = setInterval(() => ++ticks == 3 && done(clearInterval(id)), 10) })
                return [seen, Date.now() - start >= 30]
                """)).isEqualTo("[[\"micro\",\"early\",\"late\"],true]");
    }

    @Test
    void aFormatterWithoutADateReadsTheScriptsClock() {
        List<Event> inTheYear2100 = List.of(new Event("timer 1 #1", 4_118_000_000_000L));
        String code = """
                await new Promise(done => setTimeout(done, 1))
                const years = new Intl.DateTimeFormat('en', {year: 'numeric', timeZone: 'UTC'})
                return [years.format(), years.formatToParts()[0].value, [0].map(years.format)[0], years.formatToParts(0)[0].value]
                """;
        assertThat(result(shared().run(script(code, "", 60_000, inTheYear2100), host)))
                .isEqualTo("[\"2100\",\"2100\",\"1970\",\"1970\"]");
    }

    @Test
    void aBusyWaitOnTheClockEnds() {
        assertThat(result("const end = Date.now() + 200; while (new Date() < end) {} 'done'"))
                .isEqualTo("\"done\"");
    }

    @Test
    void callsThatNobodyAwaitsFinishAndTheirFailuresAreReported() {
        Outcome outcome = shared().run(script("up.slow().then(() => up.next())\nup.slowFail()\nreturn 1"), host);
        assertThat(result(outcome)).isEqualTo("1");
        assertThat(host.calls).extracting(Call::tool).containsExactly("slow", "slowFail", "next");
        assertThat(outcome.warnings()).containsExactly("A promise that nobody awaited failed (line 2): quota hit");
    }

    @Test
    void aFailureThatIsHandledLateIsNoWarning() {
        assertThat(
                        run("const p = up.fail(), q = up.fail(); await up.slow(); try { await p } catch {} q.catch(() => {}); 1")
                                .warnings())
                .isEmpty();
    }

    @Test
    void aFailedScriptStillWaitsForItsCalls() {
        Outcome outcome = run("up.slowFail(); throw new Error('early')");
        assertThat(failure(outcome).message()).isEqualTo("early");
        assertThat(outcome.warnings()).containsExactly("up.slowFail (line 1) also failed: quota hit");
    }

    @Test
    void aTimerLeftOverDoesNotHoldUpTheReply() {
        assertThat(run("setInterval(() => {}, 1e9); 1").warnings())
                .singleElement()
                .asString()
                .contains("dropped");
    }

    @Test
    void aHaltCannotBeCaught() {
        Outcome outcome = shared().run(script("try { await up.halt() } finally { await up.after() }"), host);
        assertThat(failure(outcome).code()).isEqualTo(ErrorCode.APPROVAL_REQUIRED);
        assertThat(host.calls).extracting(Call::tool).containsExactly("halt");
    }

    @Test
    void anInterruptCancelsTheRunAndItsCalls() throws InterruptedException {
        var outcome = new CompletableFuture<Outcome>();
        Thread runner =
                Thread.startVirtualThread(() -> outcome.complete(shared().run(script("await up.hold()"), host)));
        await().forever().until(() -> !host.held.isEmpty());
        runner.interrupt();
        runner.join();
        assertThat(failure(outcome.join()).code()).isEqualTo(ErrorCode.CANCELLED);
        assertThat(host.held).allMatch(CompletableFuture::isCancelled);
    }

    @Test
    void aPrecedentFixesTheOrderAndTheClockAndSkipsWaiting() {
        String code = """
                const order = []
                await Promise.all([up.slow().then(() => order.push('slow')), up.echo().then(() => order.push('echo'))])
                return [order, Date.now(), Math.random(), crypto.randomUUID()]
                """;
        String first = result(shared().run(script(code), host));
        assertThat(result(shared().run(script(code, "", 60_000, host.events), new FakeHost())))
                .isEqualTo(first);
        assertThat(result(shared().run(script(code, "", 60_000, host.events.reversed()), new FakeHost())))
                .startsWith("[[\"slow\",\"echo\"]");

        List<Event> fired = List.of(new Event("timer 1000000000 #1", 0));
        assertThat(result(
                        shared().run(script("await new Promise(r => setTimeout(r, 1e9)); 1", "", 60_000, fired), host)))
                .isEqualTo("1");
    }

    @Test
    void answersThatAreReadyTogetherAreSeenInTheRecordedOrderAndReplayedInIt() {
        String code = """
      const seen = []
      await Promise.all(Array.from({length: 30}, async (_, n) => {
        await up[n % 3 ? 'echo' : 'slow']({n})
        seen.push([n, Date.now()])
        if (n % 4 === 0) await new Promise(done => setTimeout(done, n))
        seen.push([(await up.echo({after: seen.length})).after, Date.now()])
      }))
      return seen
      """;
        FakeHost first = new FakeHost();
        String seen = result(Scripts.shared().run(script(code), first));

        FakeHost second = new FakeHost();
        assertThat(result(Scripts.shared().run(script(code, "", 60_000, first.events), second)))
                .isEqualTo(seen);
        assertThat(second.events).isEqualTo(first.events);
    }
}
