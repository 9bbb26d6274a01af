package dev.codemode.cli.internal.terminal;

import dev.codemode.runtime.Approver;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;

/** Asks for approval at the terminal, if there is one. */
public final class TerminalApprover implements Approver {
    private final Semaphore oneAtATime = new Semaphore(1, true);

    @Override
    public Decision ask(String tool, String argumentsJson) throws InterruptedException {
        java.io.Console terminal = Console.terminal().orElse(null);
        if (terminal == null) {
            return Decision.UNDECIDED;
        }
        oneAtATime.acquire();
        try {
            Console.note("The script wants to call " + tool + "(" + argumentsJson + ")");
            // Reading a terminal cannot be interrupted, so it is left to a thread that can be abandoned.
            FutureTask<String> answer = new FutureTask<>(() -> terminal.readLine("Allow it? [y/N] "));
            Thread.ofPlatform().daemon().start(answer);
            String line = answer.get();
            if (line == null) {
                return Decision.UNDECIDED;
            }
            return line.strip().toLowerCase(Locale.ROOT).matches("y|yes") ? Decision.APPROVED : Decision.REJECTED;
        } catch (ExecutionException _) {
            return Decision.UNDECIDED;
        } finally {
            oneAtATime.release();
        }
    }
}
