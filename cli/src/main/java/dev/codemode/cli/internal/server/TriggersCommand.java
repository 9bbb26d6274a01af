package dev.codemode.cli.internal.server;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.CommandGroup;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.command.RunOptions;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Table;
import dev.codemode.console.Operation;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "triggers",
        description = "Show and steer the configured triggers. serve --http fires them.",
        subcommands = {
            TriggersCommand.ListTriggers.class,
            TriggersCommand.Pause.class,
            TriggersCommand.Resume.class,
            TriggersCommand.Fire.class
        })
public final class TriggersCommand extends CommandGroup {

    private static void print(JsonNode triggers) {
        ReportCommand.print(
                triggers,
                "No triggers are configured.",
                new Table("TRIGGER", "SNIPPET", "WHEN", "NEXT", "LAST JOB", ""),
                trigger -> List.of(
                        ReportCommand.text(trigger, "name"),
                        ReportCommand.text(trigger, "snippet"),
                        ReportCommand.text(trigger, "when"),
                        Json.isTrue(trigger.path("paused")) ? "paused" : ReportCommand.time(trigger, "nextAt"),
                        ReportCommand.text(trigger.path("lastJob"), "job") + " "
                                + ReportCommand.text(trigger.path("lastJob"), "state"),
                        ReportCommand.text(trigger, "problem")));
    }

    @Command(name = "list", description = "List the triggers, with their next times and last jobs.")
    static final class ListTriggers extends ReportCommand {
        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.LIST_TRIGGERS, Json.object());
        }

        @Override
        protected void print(JsonNode triggers) {
            TriggersCommand.print(triggers);
        }
    }

    abstract static class Switch extends ReportCommand {
        @Parameters(paramLabel = "TRIGGER", description = "A trigger; see triggers list.")
        private String name = "";

        private final Operation operation;

        Switch(Operation operation) {
            this.operation = operation;
        }

        @Override
        protected final JsonNode ask() throws IOException, InterruptedException {
            return perform(operation, "name", name);
        }

        @Override
        protected final void print(JsonNode trigger) {
            TriggersCommand.print(Json.array().add(trigger));
        }
    }

    @Command(name = "pause", description = "Keep a trigger from firing, on every node.")
    static final class Pause extends Switch {
        Pause() {
            super(Operation.PAUSE_TRIGGER);
        }
    }

    @Command(name = "resume", description = "Let a paused trigger fire again.")
    static final class Resume extends Switch {
        Resume() {
            super(Operation.RESUME_TRIGGER);
        }
    }

    @Command(name = "fire", aliases = "run", description = "Queue a trigger's job now.")
    static final class Fire extends ReportCommand {
        @Parameters(paramLabel = "TRIGGER", description = "A trigger; see triggers list.")
        private String name = "";

        @Option(
                names = "--arg",
                paramLabel = "JSON",
                description = "More of the argument, as a webhook's body would be.")
        private String argument = "{}";

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(
                    Operation.FIRE_TRIGGER,
                    Json.object().put("name", name).set("arg", RunOptions.parse("--arg", argument)));
        }

        @Override
        protected void print(JsonNode job) {
            Console.show(text(job, "job"));
        }
    }
}
