package dev.codemode.cli.internal.command;

/** The documented exit statuses. */
public final class ExitStatus {
    public static final int DONE = 0;
    public static final int FAILED = 1;
    public static final int USAGE = 2;
    public static final int WAITING_FOR_APPROVAL = 3;

    private ExitStatus() {}
}
