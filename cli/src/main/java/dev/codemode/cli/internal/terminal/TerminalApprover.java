package dev.codemode.cli.internal.terminal;

import dev.codemode.connectors.http.Request;
import dev.codemode.runtime.ScriptApprover;
import java.util.Locale;
import java.util.concurrent.Semaphore;

/** Asks for approval at the terminal, if there is one. */
public final class TerminalApprover implements ScriptApprover {
    private final Invocation invocation = Invocation.current();
    private final Semaphore oneAtATime = new Semaphore(1, true);

    @Override
    public Answer review(Request request) throws InterruptedException {
        if (!invocation.hasTerminal()) {
            return Answer.UNDECIDED;
        }
        oneAtATime.acquire();
        try {
            Console.note(invocation, "The script wants to call:\n" + request.describe());
            return invocation
                    .ask("Allow it? [y/N, or r to allow these tools for the rest of the run] ")
                    .map(line -> switch (line.strip().toLowerCase(Locale.ROOT)) {
                        case "y", "yes" -> Answer.APPROVE;
                        case "r", "rest" -> Answer.APPROVE_REST;
                        default -> Answer.REJECT;
                    })
                    .orElse(Answer.UNDECIDED);
        } finally {
            oneAtATime.release();
        }
    }
}
