package dev.codemode.cli;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Snippets;
import java.util.ArrayList;
import java.util.List;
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
            SnippetsCommand.History.class,
            SnippetChanges.Rollback.class,
            SnippetChanges.Remove.class,
            SnippetChanges.Import.class,
            SnippetExportCommand.class
        })
final class SnippetsCommand {

    /** A command that gives JSON if asked, and else something for a person. */
    abstract static class Report extends Subcommand {
        @Option(names = "--json", description = "Print JSON.")
        private boolean json;

        abstract JsonNode ask(Snippets snippets) throws InterruptedException;

        abstract void print(JsonNode answer);

        @Override
        public Integer call() throws InterruptedException {
            JsonNode answer = ask(gateway().open().snippets());
            if (json) {
                Console.result(Json.write(answer));
            } else {
                print(answer);
            }
            return ExitStatus.DONE;
        }
    }

    @Command(name = "list", description = "List the snippets, and the candidates that wait for review.")
    static final class ListAll extends Report {
        @Override
        JsonNode ask(Snippets snippets) throws InterruptedException {
            snippets.problems().forEach(Console::problem);
            return Json.array().addAll(snippets.list());
        }

        @Override
        void print(JsonNode snippets) {
            if (snippets.isEmpty()) {
                Console.note("No snippets yet.");
                return;
            }
            Table table = new Table("NAME", "VERSION", "RUNS", "FAILED", "BY", "STATUS", "DESCRIPTION");
            for (JsonNode snippet : snippets) {
                table.add(
                        text(snippet, "name"),
                        snippet.path("version").asString("file"),
                        snippet.path("runs").asString("-"),
                        snippet.path("failures").asString("-"),
                        text(snippet, "author"),
                        text(snippet, "status"),
                        snippet.has("reason") ? "(" + text(snippet, "reason") + ")" : text(snippet, "description"));
            }
            table.print();
        }
    }

    @Command(name = "show", description = "Print a snippet's source, and on stderr what is known about it.")
    static final class Show extends Report {
        @Parameters(paramLabel = "NAME")
        private String name = "";

        @Override
        JsonNode ask(Snippets snippets) throws InterruptedException {
            return snippets.show(name);
        }

        @Override
        void print(JsonNode snippet) {
            List<String> facts = new ArrayList<>();
            for (String field : List.of("version", "author", "run", "file", "runs", "failures", "status", "reason")) {
                snippet.optional(field).ifPresent(value -> facts.add(field + ": " + value.asString()));
            }
            Console.note(String.join(", ", facts));
            Console.showSource(text(snippet, "source"));
        }
    }

    @Command(name = "search", description = "Find snippets by their names, descriptions and tags.")
    static final class Search extends Report {
        private static final int LIMIT = 20;

        @Parameters(paramLabel = "WORD", arity = "1..*")
        private List<String> words = new ArrayList<>();

        @Override
        JsonNode ask(Snippets snippets) {
            return Json.array().addAll(snippets.search(String.join(" ", words), LIMIT));
        }

        @Override
        void print(JsonNode snippets) {
            if (snippets.isEmpty()) {
                Console.note("No snippet matches.");
                return;
            }
            Table table = new Table("NAME", "DESCRIPTION");
            snippets.forEach(snippet -> table.add(text(snippet, "name"), text(snippet, "description")));
            table.print();
        }
    }

    @Command(name = "history", description = "List a snippet's versions; --json has their sources.")
    static final class History extends Report {
        @Parameters(paramLabel = "NAME")
        private String name = "";

        @Override
        JsonNode ask(Snippets snippets) {
            return Json.array().addAll(snippets.history(name));
        }

        @Override
        void print(JsonNode versions) {
            Table table = new Table("VERSION", "WHEN", "STATE", "BY", "RUN", "DESCRIPTION");
            versions.forEach(version -> table.add(
                    version.path("version"),
                    text(version, "savedAt").replaceFirst("\\.\\d+", ""),
                    text(version, "state"),
                    text(version, "author"),
                    text(version, "run"),
                    text(version, "description")));
            table.print();
        }
    }

    private static String text(JsonNode snippet, String field) {
        return Json.text(snippet.path(field));
    }
}
