package dev.codemode.cli.internal.server;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.CommandGroup;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.command.RunOptions;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Table;
import dev.codemode.console.Operation;
import java.io.IOException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "jobs",
        description = "Show and steer queued calls of snippets. serve --http runs them.",
        subcommands = {
            JobsCommand.ListJobs.class,
            JobsCommand.Show.class,
            JobsCommand.Add.class,
            JobsCommand.Cancel.class,
            JobsCommand.Retry.class
        })
public final class JobsCommand extends CommandGroup {

    private static void print(JsonNode jobs) {
        ReportCommand.print(
                jobs,
                "No jobs.",
                new Table("JOB", "STATE", "SNIPPET", "QUEUED", "ATTEMPTS", "USER", "TRIGGER", "RUN", "ERROR"),
                job -> Stream.of("job", "state", "snippet", "createdAt", "attempts", "user", "trigger", "run", "error")
                        .map(field -> field.equals("createdAt")
                                ? ReportCommand.time(job, field)
                                : ReportCommand.text(job, field))
                        .toList());
    }

    @Command(name = "list", description = "List the latest jobs, newest first.")
    static final class ListJobs extends ReportCommand {
        @Option(
                names = "--state",
                paramLabel = "STATE",
                description = "queued, running, waiting, done, dead, unknown or cancelled.")
        private @Nullable String state;

        @Option(names = "--limit", paramLabel = "N", description = "Default: 20.")
        private @Nullable Integer limit;

        @Option(
                names = "--query",
                paramLabel = "TEXT",
                description = "A part of a job's snippet, trigger, user or error code.")
        private @Nullable String query;

        @Option(
                names = "--before",
                paramLabel = "JOB",
                description = "The next page, after one that ended with this job.")
        private @Nullable String before;

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(
                    Operation.LIST_JOBS,
                    Json.object()
                            .put("state", state)
                            .put("limit", limit)
                            .put("query", query)
                            .put("before", before));
        }

        @Override
        protected void print(JsonNode jobs) {
            JobsCommand.print(jobs);
        }
    }

    @Command(name = "add", description = "Queue a call of a snippet.")
    static final class Add extends ReportCommand {
        @Parameters(paramLabel = "SNIPPET", description = "The snippet to call; see snippets list.")
        private String snippet = "";

        @Option(names = "--arg", paramLabel = "JSON", description = "The argument.")
        private String argument = "{}";

        @Option(names = "--delay", paramLabel = "MS", description = "How long it waits at least.")
        private @Nullable Long delayMs;

        @Option(names = "--priority", paramLabel = "N", description = "From 0 to 100, which goes first. Default: 50.")
        private @Nullable Integer priority;

        @Option(names = "--retries", paramLabel = "N", description = "Default: 2.")
        private @Nullable Integer retries;

        @Option(
                names = "--backoff",
                paramLabel = "MS",
                description = "The pause before the first retry, which then doubles. Default: 1000.")
        private @Nullable Long backoffMs;

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(
                    Operation.SUBMIT_JOB,
                    Json.object()
                            .put("snippet", snippet)
                            .put("delay_ms", delayMs)
                            .put("priority", priority)
                            .put("retries", retries)
                            .put("backoff_ms", backoffMs)
                            .set("arg", RunOptions.parse("--arg", argument)));
        }

        @Override
        protected void print(JsonNode job) {
            Console.show(text(job, "job"));
        }
    }

    abstract static class OnOneJob extends ReportCommand {
        @Parameters(paramLabel = "JOB", description = "A job's id; see jobs list.")
        private String id = "";

        private final Operation operation;

        OnOneJob(Operation operation) {
            this.operation = operation;
        }

        @Override
        protected final JsonNode ask() throws IOException, InterruptedException {
            return perform(operation, "job", id);
        }

        @Override
        protected final void print(JsonNode job) {
            JobsCommand.print(Json.array().add(job));
            Stream.of("dueAt", "arg", "reply")
                    .filter(job::has)
                    .forEach(field -> Console.show(field + ": " + Json.write(job.path(field))));
        }
    }

    @Command(name = "show", description = "Show a job, with its argument and its latest reply.")
    static final class Show extends OnOneJob {
        Show() {
            super(Operation.SHOW_JOB);
        }
    }

    @Command(name = "cancel", description = "Take a job off the queue, or stop it.")
    static final class Cancel extends OnOneJob {
        Cancel() {
            super(Operation.CANCEL_JOB);
        }
    }

    @Command(name = "retry", description = "Queue a job again that ended without success. No write is made twice.")
    static final class Retry extends OnOneJob {
        Retry() {
            super(Operation.RETRY_JOB);
        }
    }
}
