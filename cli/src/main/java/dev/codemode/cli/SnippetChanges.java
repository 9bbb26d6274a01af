package dev.codemode.cli;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Snippets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** The subcommands of {@code snippets} that change the library. */
final class SnippetChanges {
    private SnippetChanges() {}

    static void printSaved(JsonNode snippet) {
        Console.show("saved %s, version %s".formatted(Json.text(snippet.path("name")), snippet.path("version")));
        if (snippet.has("reason")) {
            Console.note("warning: agents are not offered it, because " + Json.text(snippet.path("reason")));
        }
    }

    abstract static class Saving extends SnippetsCommand.Report {
        @Override
        final void print(JsonNode snippet) {
            printSaved(snippet);
        }
    }

    @Command(name = "add", description = "Save a file as a snippet. It is parsed, and not run.")
    static final class Add extends Saving {
        @Parameters(paramLabel = "FILE")
        private Path file = Path.of("");

        @Option(names = "--name", paramLabel = "NAME", description = "Default: the header's @name, or else the file's.")
        private Optional<String> name = Optional.empty();

        @Override
        JsonNode ask(Snippets snippets) throws InterruptedException {
            return snippets.add(file, name);
        }
    }

    @Command(name = "promote", description = "Make a snippet of a successful run, or of a candidate.")
    static final class Promote extends Saving {
        @Parameters(paramLabel = "RUN", description = "A run, or the name of a candidate.")
        private String run = "";

        @Option(names = "--name", paramLabel = "NAME")
        private Optional<String> name = Optional.empty();

        @Override
        JsonNode ask(Snippets snippets) throws InterruptedException {
            return snippets.promote(run, name);
        }
    }

    @Command(name = "rollback", description = "Save an earlier version as the newest, or bring back a removed snippet.")
    static final class Rollback extends Saving {
        @Parameters(index = "0", paramLabel = "NAME")
        private String name = "";

        @Parameters(index = "1", arity = "0..1", paramLabel = "VERSION", description = "Default: the one before.")
        private Optional<Integer> version = Optional.empty();

        @Override
        JsonNode ask(Snippets snippets) {
            return snippets.rollback(name, version);
        }
    }

    @Command(name = "rm", description = "Remove a snippet, keeping its history; or turn a candidate down.")
    static final class Remove extends Subcommand {
        @Parameters(paramLabel = "NAME")
        private String name = "";

        @Override
        public Integer call() {
            gateway().open().snippets().remove(name);
            Console.show("removed " + name);
            return ExitStatus.DONE;
        }
    }

    @Command(
            name = "import",
            description = "Add each .js and .ts file. A broken one is reported, and the rest are saved.")
    static final class Import extends SnippetsCommand.Report {
        @Parameters(paramLabel = "PATH", arity = "1..*", description = "A file or a folder.")
        private List<Path> paths = new ArrayList<>();

        private boolean failed;

        @Override
        JsonNode ask(Snippets snippets) throws InterruptedException {
            List<Path> files = paths.stream()
                    .flatMap(path -> Snippets.filesIn(path).stream())
                    .toList();
            if (files.isEmpty()) {
                throw new IllegalArgumentException("there are no .js or .ts files in " + paths.getFirst());
            }
            ArrayNode saved = Json.array();
            for (Path file : files) {
                try {
                    saved.add(snippets.add(file, Optional.empty()));
                } catch (IllegalArgumentException e) {
                    Console.problem(String.valueOf(e.getMessage()));
                    failed = true;
                }
            }
            return saved;
        }

        @Override
        void print(JsonNode saved) {
            saved.forEach(SnippetChanges::printSaved);
        }

        @Override
        public Integer call() throws InterruptedException {
            int status = super.call();
            return failed ? ExitStatus.USAGE : status;
        }
    }
}
