package dev.codemode.testing;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;

/** A clock that moves only when it is told to. It starts far ahead, so that nothing has expired by a real one. */
public final class TestClock implements InstantSource {
    private Instant now = Instant.parse("2100-01-01T00:00:00Z");

    @Override
    public synchronized Instant instant() {
        return now;
    }

    public synchronized void advance(Duration time) {
        now = now.plus(time);
    }
}
