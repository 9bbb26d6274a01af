package dev.codemode.cli;

import dev.codemode.catalog.Json;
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
final class TriggersCommand extends CommandGroup {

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
        JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.LIST_TRIGGERS, Json.object());
        }

        @Override
        void print(JsonNode triggers) {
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
        final JsonNode ask() throws IOException, InterruptedException {
            return perform(operation, "name", name);
        }

        @Override
        final void print(JsonNode trigger) {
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
        JsonNode ask() throws IOException, InterruptedException {
            return perform(
                    Operation.FIRE_TRIGGER,
                    Json.object().put("name", name).set("arg", RunOptions.parse("--arg", argument)));
        }

        @Override
        void print(JsonNode job) {
            Console.show(text(job, "job"));
        }
    }
}
