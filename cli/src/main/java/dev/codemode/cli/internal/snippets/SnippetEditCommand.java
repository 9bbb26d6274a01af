package dev.codemode.cli.internal.snippets;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.internal.CommandHints;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.console.Operation;
import dev.codemode.runtime.Snippets;
import dev.codemode.store.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(name = "edit", description = "Open a snippet in $VISUAL or $EDITOR, and save it as a new version.")
final class SnippetEditCommand extends Subcommand {
    @Parameters(paramLabel = "NAME", description = "A snippet; see snippets list.")
    private String name = "";

    @Override
    public Integer call() throws IOException, InterruptedException {
        JsonNode snippet =
                perform(Operation.SHOW_SNIPPET, Json.object().put("name", name).put("brief", true));
        if (snippet.has("file") && remoteGateway().isPresent()) {
            throw new IllegalArgumentException(name + " is loaded from a file on the server; change it there");
        }
        if (snippet.has("file")) {
            edit(Path.of(Json.text(snippet.path("file"))));
            perform(Operation.PROBLEMS, Json.object()).forEach(problem -> Console.problem(problem.stringValue()));
            return ExitStatus.DONE;
        }
        Snippets.Export original =
                SnippetExportCommand.files(this, List.of(name)).getFirst();
        Path folder = Files.createTempDirectory(gateway().configuration().home(), "edit-");
        Path draft = Files.writeString(folder.resolve(original.fileName()), original.source());
        Path untouched = Files.copy(draft, folder.resolve(".original"));
        try {
            edit(draft);
            if (Files.mismatch(draft, untouched) < 0) {
                Console.note("Nothing changed.");
            } else {
                SnippetChanges.printSaved(SnippetChanges.add(this, draft, null));
            }
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    e.getMessage() + "\nYour text is kept. When it is right: codemode snippets add "
                            + CommandHints.quoted(draft.toString()) + hints().added(),
                    e);
        }
        FileTree.delete(folder);
        return ExitStatus.DONE;
    }

    /** The editor is a command line, as for git, and the file stays one argument whatever its name. */
    private static void edit(Path file) throws IOException, InterruptedException {
        String editor = Stream.of("VISUAL", "EDITOR")
                .map(System::getenv)
                .filter(Objects::nonNull)
                .filter(value -> !value.isBlank())
                .findFirst()
                .orElse("vi");
        int status = new ProcessBuilder("sh", "-c", editor + " \"$1\"", "sh", file.toString())
                .inheritIO()
                .start()
                .waitFor();
        if (status != 0) {
            throw new IllegalArgumentException(editor + " exited with status " + status);
        }
    }
}
