package dev.codemode.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;

/** Runs scripts in real workers. The shared sandbox's workers end with the test JVM. */
final class Scripts {
    static final Path DIRECTORY = Path.of("target", "workers");
    static final Script.Origin ORIGIN = new Script.Origin(42, 1_700_000_000_000L, "Europe/Berlin", 0);
    private static final int TIMEOUT_MS = 60_000;

    private Scripts() {}

    private static final class Shared {
        static final Sandbox SANDBOX = new Sandbox(Limits.DEFAULTS, DIRECTORY, true);
    }

    static Sandbox shared() {
        return Shared.SANDBOX;
    }

    static Script script(String code) {
        return script(code, "", TIMEOUT_MS, List.of());
    }

    static Script script(String code, String argumentJson, int timeoutMs, List<Event> precedent) {
        return new Script(
                code, argumentJson, timeoutMs, ORIGIN, List.of(new Script.Namespace("up", "up", true)), precedent);
    }

    static Outcome run(String code) {
        return shared().run(script(code), new FakeHost());
    }

    static String result(String code) {
        return result(run(code));
    }

    static String result(Outcome outcome) {
        assertThat(outcome.ending()).isInstanceOf(Outcome.Returned.class);
        return ((Outcome.Returned) outcome.ending()).json();
    }

    static Failure failure(String code) {
        return failure(run(code));
    }

    static Failure failure(Outcome outcome) {
        assertThat(outcome.ending()).isInstanceOf(Outcome.Failed.class);
        return ((Outcome.Failed) outcome.ending()).failure();
    }
}
