package dev.codemode.cli.internal.terminal;

import dev.codemode.runtime.ScriptApprover;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;

/** Asks for approval at the terminal, if there is one. */
public final class TerminalApprover implements ScriptApprover {
    private final Semaphore oneAtATime = new Semaphore(1, true);

    @Override
    public Answer review(Request request) throws InterruptedException {
        java.io.Console terminal = Console.terminal().orElse(null);
        if (terminal == null) {
            return Answer.UNDECIDED;
        }
        oneAtATime.acquire();
        try {
            Console.note("The script wants to call:\n" + request.describe());
            // Reading a terminal cannot be interrupted, so it is left to a thread that can be abandoned.
            FutureTask<String> answer = new FutureTask<>(
                    () -> terminal.readLine("Allow it? [y/N, or r to allow these tools for the rest of the run] "));
            Thread.ofPlatform().daemon().start(answer);
            String line = answer.get();
            if (line == null) {
                return Answer.UNDECIDED;
            }
            return switch (line.strip().toLowerCase(Locale.ROOT)) {
                case "y", "yes" -> Answer.APPROVE;
                case "r", "rest" -> Answer.APPROVE_REST;
                default -> Answer.REJECT;
            };
        } catch (ExecutionException _) {
            return Answer.UNDECIDED;
        } finally {
            oneAtATime.release();
        }
    }
}
