package dev.codemode.cli;

/** The documented exit statuses. */
final class ExitStatus {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int USAGE = 2;
    static final int WAITING_FOR_APPROVAL = 3;

    private ExitStatus() {}
}
