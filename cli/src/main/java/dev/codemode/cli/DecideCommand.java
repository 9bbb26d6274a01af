package dev.codemode.cli;

import dev.codemode.runtime.Runs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** A person's answer to a paused run. */
abstract class DecideCommand extends Subcommand {
    @Parameters(paramLabel = "RUN")
    private String run = "";

    private final String verb;

    private DecideCommand(String verb) {
        this.verb = verb;
    }

    abstract JsonNode decide(Runs runs, String run);

    @Override
    public final Integer call() {
        decide(gateway().open().runs(), run).forEach(call -> Console.show(verb + " " + ReplyPrinter.describe(call)));
        Console.note("Tell the agent to resume " + run + ", or run: codemode eval --resume " + run);
        return ExitStatus.DONE;
    }

    @Command(name = "approve", description = "Allow the calls that a paused run is waiting with, once each.")
    static final class Approve extends DecideCommand {
        Approve() {
            super("approved");
        }

        @Override
        JsonNode decide(Runs runs, String run) {
            return runs.approve(run);
        }
    }

    @Command(name = "reject", description = "Refuse the calls that a paused run is waiting with.")
    static final class Reject extends DecideCommand {
        Reject() {
            super("rejected");
        }

        @Override
        JsonNode decide(Runs runs, String run) {
            return runs.reject(run);
        }
    }
}
