package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.journal.ResolvedCall;
import dev.codemode.runtime.internal.journal.RunLog;

/** Is told of each write that the {@link Gate} has admitted, before it is recorded and sent. */
public interface WriteListener {
    /** Is closed when the write has been answered, or has failed. */
    interface Sending extends AutoCloseable {
        @Override
        void close();
    }

    /** The write waits for this. What this adds to the run's log is on disk before the write is sent. */
    Sending beforeWrite(RunCalls run, RunLog.Entry entry, ResolvedCall write) throws InterruptedException;
}
