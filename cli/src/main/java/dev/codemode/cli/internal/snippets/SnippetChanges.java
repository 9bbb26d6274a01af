package dev.codemode.cli.internal.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.console.Operation;
import dev.codemode.runtime.Snippets;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** The subcommands of {@code snippets} that change the library. */
final class SnippetChanges {
    private SnippetChanges() {}

    static JsonNode add(Subcommand command, Path file, @Nullable String name) throws IOException, InterruptedException {
        return command.perform(
                Operation.ADD_SNIPPET,
                Json.object()
                        .put("file", file.toString())
                        .put("source", Snippets.read(file))
                        .put("name", name));
    }

    static void printSaved(JsonNode snippet) {
        Console.show("saved %s, version %s%s"
                .formatted(
                        Json.text(snippet.path("name")),
                        snippet.path("version"),
                        snippet.has("owner") ? ", private until an admin publishes it" : ""));
        if (snippet.has("reason")) {
            Console.note("warning: agents are not offered it, because " + Json.text(snippet.path("reason")));
        }
    }

    abstract static class Saving extends ReportCommand {
        @Override
        protected final void print(JsonNode snippet) {
            printSaved(snippet);
        }
    }

    @Command(name = "add", description = "Save a file as a snippet. It is parsed, and not run.")
    static final class Add extends Saving {
        @Parameters(paramLabel = "FILE", description = "A .js or .ts file.")
        private Path file = Path.of("");

        @Option(names = "--name", paramLabel = "NAME", description = "Default: the header's @name, or else the file's.")
        private @Nullable String name;

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return add(this, file, name);
        }
    }

    @Command(name = "promote", description = "Make a snippet of a successful run, or of a candidate.")
    static final class Promote extends Saving {
        @Parameters(paramLabel = "RUN", description = "A run, or the name of a candidate.")
        private String run = "";

        @Option(names = "--name", paramLabel = "NAME", description = "Default: the header's @name.")
        private @Nullable String name;

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.PROMOTE, Json.object().put("run", run).put("name", name));
        }
    }

    @Command(name = "publish", description = "Make a user's private snippet everybody's. See list --unpublished.")
    static final class Publish extends Saving {
        @Parameters(index = "0", paramLabel = "NAME", description = "The private snippet.")
        private String name = "";

        @Parameters(
                index = "1",
                arity = "0..1",
                paramLabel = "VERSION",
                description = "The one that you have read. If there is a newer one, nothing is published.")
        private @Nullable Integer version;

        @Option(names = "--user", paramLabel = "USER", description = "Its owner, if several have one of that name.")
        private @Nullable String user;

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(
                    Operation.PUBLISH,
                    Json.object().put("name", name).put("user", user).put("version", version));
        }
    }

    @Command(name = "rollback", description = "Save an earlier version as the newest, or bring back a removed snippet.")
    static final class Rollback extends Saving {
        @Parameters(index = "0", paramLabel = "NAME", description = "A snippet; snippets history has its versions.")
        private String name = "";

        @Parameters(index = "1", arity = "0..1", paramLabel = "VERSION", description = "Default: the one before.")
        private @Nullable Integer version;

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.ROLL_BACK, Json.object().put("name", name).put("version", version));
        }
    }

    @Command(name = "rename", description = "Give a snippet another name. The old one still works.")
    static final class Rename extends ReportCommand {
        @Parameters(index = "0", paramLabel = "OLD", description = "A snippet; see snippets list.")
        private String name = "";

        @Parameters(index = "1", paramLabel = "NEW", description = "A name that no other snippet has.")
        private String newName = "";

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(
                    Operation.RENAME_SNIPPET, Json.object().put("name", name).put("to", newName));
        }

        @Override
        protected void print(JsonNode snippet) {
            Console.show("renamed %s to %s; the old name still works".formatted(name, Json.text(snippet.path("name"))));
        }
    }

    @Command(name = "rm", description = "Remove a snippet, keeping its history; or turn a candidate down.")
    static final class Remove extends Subcommand {
        @Parameters(paramLabel = "NAME", description = "A snippet or a candidate; see snippets list.")
        private String name = "";

        @Option(names = "--user", paramLabel = "USER", description = "That user's private one.")
        private @Nullable String user;

        @Override
        public Integer call() throws IOException, InterruptedException {
            perform(
                    user == null ? Operation.REMOVE_SNIPPET : Operation.DECLINE,
                    Json.object().put("name", name).put("user", user));
            Console.show("removed " + name);
            return ExitStatus.DONE;
        }
    }

    @Command(
            name = "import",
            description = "Add each .js and .ts file. A broken one is reported, and the rest are saved.")
    static final class Import extends ReportCommand {
        @Parameters(paramLabel = "PATH", arity = "1..*", description = "A file or a folder.")
        private List<Path> paths = new ArrayList<>();

        private boolean failed;

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            List<Path> files = paths.stream()
                    .flatMap(path -> Snippets.filesIn(path).stream())
                    .toList();
            if (files.isEmpty()) {
                throw new IllegalArgumentException("there are no .js or .ts files in " + paths.getFirst());
            }
            ArrayNode saved = Json.array();
            for (Path file : files) {
                try {
                    saved.add(add(this, file, null));
                } catch (IllegalArgumentException e) {
                    Console.problem(String.valueOf(e.getMessage()));
                    failed = true;
                }
            }
            return saved;
        }

        @Override
        protected void print(JsonNode saved) {
            saved.forEach(SnippetChanges::printSaved);
        }

        @Override
        protected int status(JsonNode saved) {
            return failed ? ExitStatus.USAGE : ExitStatus.DONE;
        }
    }
}
