package dev.codemode.cli.internal.snippets;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.CommandGroup;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Table;
import dev.codemode.console.Operation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** The subcommands that read the library. Those that change it are in {@link SnippetChanges}. */
@Command(
        name = "snippets",
        description = "Keep the library of saved scripts.",
        subcommands = {
            SnippetsCommand.ListAll.class,
            SnippetsCommand.Show.class,
            SnippetsCommand.Search.class,
            SnippetRunCommand.class,
            SnippetChanges.Add.class,
            SnippetEditCommand.class,
            SnippetChanges.Promote.class,
            SnippetChanges.Publish.class,
            SnippetsCommand.History.class,
            SnippetChanges.Rollback.class,
            SnippetChanges.Rename.class,
            SnippetChanges.Remove.class,
            SnippetChanges.Import.class,
            SnippetExportCommand.class
        })
public final class SnippetsCommand extends CommandGroup {

    @Command(name = "list", description = "List the snippets, and the candidates that wait for review.")
    static final class ListAll extends ReportCommand {
        @Option(
                names = "--unpublished",
                description = "All users' private ones and candidates instead; --json has their sources.")
        private boolean unpublished;

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            perform(Operation.PROBLEMS, Json.object()).forEach(problem -> Console.problem(problem.stringValue()));
            return perform(unpublished ? Operation.LIST_UNPUBLISHED : Operation.LIST_SNIPPETS, Json.object());
        }

        @Override
        protected void print(JsonNode snippets) {
            print(
                    snippets,
                    unpublished ? "Nothing is unpublished." : "No snippets yet.",
                    new Table("NAME", "VERSION", "RUNS", "FAILED", "BY", "STATUS", "DESCRIPTION"),
                    snippet -> List.of(
                            text(snippet, "name"),
                            snippet.path("version").asString("file"),
                            snippet.path("runs").asString("-"),
                            snippet.path("failures").asString("-"),
                            text(snippet, "author"),
                            text(snippet, unpublished ? "state" : "status")
                                    + (snippet.has("owner") ? ", private to " + text(snippet, "owner") : ""),
                            snippet.has("reason")
                                    ? "(" + text(snippet, "reason") + ")"
                                    : text(snippet, "description")));
        }
    }

    @Command(name = "show", description = "Print a snippet's source, and on stderr what is known about it.")
    static final class Show extends ReportCommand {
        @Parameters(paramLabel = "NAME", description = "A snippet; see snippets list.")
        private String name = "";

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.SHOW_SNIPPET, "name", name);
        }

        @Override
        protected void print(JsonNode snippet) {
            Console.note(Stream.of("version", "author", "owner", "run", "file", "runs", "failures", "status", "reason")
                    .filter(snippet::has)
                    .map(field -> field + ": " + text(snippet, field))
                    .collect(joining(", ")));
            Console.showSource(text(snippet, "source"));
        }
    }

    @Command(name = "search", description = "Find snippets by their names, descriptions and tags.")
    static final class Search extends ReportCommand {
        @Parameters(paramLabel = "WORD", arity = "1..*", description = "What to look for.")
        private List<String> words = new ArrayList<>();

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.LIST_SNIPPETS, "query", String.join(" ", words));
        }

        @Override
        protected void print(JsonNode snippets) {
            print(
                    snippets,
                    "No snippet matches.",
                    new Table("NAME", "DESCRIPTION"),
                    snippet -> List.of(text(snippet, "name"), text(snippet, "description")));
        }
    }

    @Command(name = "history", description = "List a snippet's versions; --json has their sources.")
    static final class History extends ReportCommand {
        @Parameters(paramLabel = "NAME", description = "A snippet; see snippets list.")
        private String name = "";

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.SNIPPET_HISTORY, "name", name);
        }

        @Override
        protected void print(JsonNode versions) {
            print(
                    versions,
                    "No versions.",
                    new Table("VERSION", "WHEN", "STATE", "BY", "RUN", "DESCRIPTION"),
                    version -> List.of(
                            text(version, "version"),
                            time(version, "savedAt"),
                            text(version, "state"),
                            text(version, "author"),
                            text(version, "run"),
                            text(version, "description")));
        }
    }
}
