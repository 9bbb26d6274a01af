package dev.codemode.runtime;

import dev.codemode.runtime.internal.run.CurrentRun;
import java.time.Duration;
import java.util.Optional;

/** Is told what a gateway does, for metrics and logs. It is called on the threads of runs, and must not block. */
public interface Monitor {
    Monitor NONE = new Monitor() {};

    default void runEnded(User user, Reply reply, Duration took) {}

    /** Of a call that was sent. It counts as answered even if the answer is an error. */
    default void callEnded(String server, boolean answered, Duration took) {}

    /** The run that the calling thread works on, if any. */
    static Optional<String> currentRun() {
        return CurrentRun.id();
    }
}
