package dev.codemode.runtime.internal.jobs;

/** Lets this process's node look for work as soon as a job is queued, and not only at its next poll. */
public final class JobSignal {
    private volatile Runnable listener = () -> {};

    void listen(Runnable onQueued) {
        listener = onQueued;
    }

    void jobQueued() {
        listener.run();
    }
}
