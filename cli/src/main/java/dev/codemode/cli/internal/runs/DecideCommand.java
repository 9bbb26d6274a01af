package dev.codemode.cli.internal.runs;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.RemoteOptions;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.ReplyPrinter;
import dev.codemode.console.Operation;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ObjectNode;

/** A command with which a person approves or rejects a paused run. */
public abstract class DecideCommand extends Subcommand implements RemoteOptions.Holder {
    @Parameters(paramLabel = "RUN", description = "See runs list --waiting.")
    private String run = "";

    @Mixin
    private final RemoteOptions remote = new RemoteOptions();

    private final Operation decision;
    private final String verb;

    private DecideCommand(Operation decision, String verb) {
        this.decision = decision;
        this.verb = verb;
    }

    @Override
    public final RemoteOptions remote() {
        return remote;
    }

    @Override
    public final Integer call() throws IOException, InterruptedException {
        perform(decision, options().put("run", run))
                .forEach(call -> Console.show(verb + " " + ReplyPrinter.describe(call)));
        Console.note(hints().complete(
                        "A job goes on by itself. Otherwise its owner has to resume it, as with: codemode eval --resume "
                                + run));
        return ExitStatus.DONE;
    }

    ObjectNode options() {
        return Json.object();
    }

    @Command(
            name = "approve",
            description = "Allow the calls that a paused run is waiting with, or that a dry run listed, once each.")
    public static final class Approve extends DecideCommand {
        @Option(names = "--rest", description = "Also allow their tools for the rest of the run.")
        private boolean rest;

        Approve() {
            super(Operation.APPROVE, "approved");
        }

        @Override
        ObjectNode options() {
            return rest ? Json.object().put("rest", true) : Json.object();
        }
    }

    @Command(name = "reject", description = "Refuse the calls that a paused run is waiting with.")
    public static final class Reject extends DecideCommand {
        Reject() {
            super(Operation.REJECT, "rejected");
        }
    }
}
