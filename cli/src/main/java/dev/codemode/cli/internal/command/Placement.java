package dev.codemode.cli.internal.command;

import dev.codemode.runtime.Codemode;
import java.io.IOException;
import java.util.Optional;

/** Where a command is carried out: in its own process, or in the daemon. */
public interface Placement {
    /** For a gateway that uses the running servers of the session, if there is one. */
    Codemode.Builder builder(Optional<String> session);

    /** Has the gateway's log written. */
    void startLog(Codemode codemode);

    /** What to do when the command is told to end, as by Ctrl-C. It is cut off when the action has returned. */
    void onInterrupt(Runnable action);

    /** Serves MCP on the command's stdin and stdout, until the input ends. */
    void serve(Codemode codemode) throws IOException, InterruptedException;
}
