package dev.codemode.cli.internal.client;

/** Looks at processes that are no children of this one. */
public final class Processes {
    private Processes() {}

    /** One that has ended but is not yet reaped counts as alive for the JDK, but has no command. */
    public static boolean isRunning(long pid) {
        return ProcessHandle.of(pid)
                .flatMap(process -> process.info().command())
                .isPresent();
    }
}
