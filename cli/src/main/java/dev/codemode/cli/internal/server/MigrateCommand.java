package dev.codemode.cli.internal.server;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.terminal.Console;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
        name = "migrate",
        description = "Copy all that the home holds to an empty PostgreSQL database. The home stays as it is.")
public final class MigrateCommand extends ReportCommand {
    @Option(
            names = "--to",
            required = true,
            paramLabel = "URL",
            description = "Like postgresql://USER:PASSWORD@HOST:5432/DATABASE.")
    private String url = "";

    @Override
    protected JsonNode ask() {
        return Json.mapper().valueToTree(gateway().configuration().migrateTo(url));
    }

    @Override
    protected void print(JsonNode rows) {
        Console.show("Copied %s runs, %s results, %s snippet versions, %s jobs, and all that goes with them."
                .formatted(rows.path("runs"), rows.path("results"), rows.path("snippet_versions"), rows.path("jobs")));
        Console.show("To use them, set codemode.database in "
                + gateway().configuration().file() + " to that address.");
        Path keys = gateway().configuration().home().resolve("encryption.key");
        if (Files.exists(keys)) {
            Console.show(
                    "Secrets and logins stay encrypted. Give every node the keys in %s, as codemode.encryptionKeys."
                            .formatted(keys));
        }
    }
}
