package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.journal.Forecast;

/** Finds out what a run will call from here on, without sending any write. */
public interface LookAhead {
    Forecast from(RunCalls run) throws InterruptedException;
}
