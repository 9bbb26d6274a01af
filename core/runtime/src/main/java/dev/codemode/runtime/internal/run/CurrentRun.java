package dev.codemode.runtime.internal.run;

import java.util.Optional;

/** The id of the run that a thread works on, for logs. */
public final class CurrentRun {
    private static final ScopedValue<String> ID = ScopedValue.newInstance();

    private CurrentRun() {}

    public static Optional<String> id() {
        return ID.isBound() ? Optional.of(ID.get()) : Optional.empty();
    }

    static ScopedValue.Carrier is(String id) {
        return ScopedValue.where(ID, id);
    }
}
