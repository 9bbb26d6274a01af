package dev.codemode.cli.internal.command;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for what gives no signal. */
public final class Polling {
    private Polling() {}

    /** Returns whether the condition has ceased to hold within that time. */
    public static boolean waitWhile(BooleanSupplier condition, Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (condition.getAsBoolean()) {
            if (deadline - System.nanoTime() <= 0) {
                return false;
            }
            LockSupport.parkNanos(MILLISECONDS.toNanos(10));
        }
        return true;
    }
}
