package dev.codemode.cli.internal.config;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.cli.internal.command.CommandGroup;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Invocation;
import dev.codemode.cli.internal.terminal.Table;
import dev.codemode.console.Operation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
        name = "secrets",
        description = "Keep values for $${secret:NAME} out of the configuration. Nothing reads one back.",
        subcommands = {
            SecretsCommand.SetSecret.class,
            SecretsCommand.ListSecrets.class,
            SecretsCommand.RemoveSecret.class,
            SecretsCommand.Rotate.class
        })
public final class SecretsCommand extends CommandGroup {
    private static final int MAX_BYTES = 1_000_000;

    private static String serversOf(JsonNode secret) {
        return secret.path("servers").valueStream().map(Json::text).collect(Collectors.joining(", "));
    }

    @Command(name = "set", description = "Store a secret. Its value is read from stdin, or asked for at a terminal.")
    static final class SetSecret extends ReportCommand {
        @Parameters(index = "0", paramLabel = "NAME", description = "Letters, digits, dots, dashes and underscores.")
        private String name = "";

        /** So that a value that was given here by mistake is not printed back in the parser's complaint. */
        @Parameters(index = "1..*", hidden = true, description = "Refused: the value belongs on stdin.")
        private List<String> rest = new ArrayList<>();

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            if (!rest.isEmpty() || name.contains("=")) {
                throw new IllegalArgumentException(
                        "the value is read from stdin, since a command line shows in the history and to other users");
            }
            return perform(Operation.SET_SECRET, Json.object().put("name", name).put("value", readValue()));
        }

        @Override
        protected void print(JsonNode secret) {
            Console.show("Set %s, which %s."
                    .formatted(
                            name,
                            serversOf(secret).isEmpty() ? "no server uses yet" : "is used by " + serversOf(secret)));
        }

        /** The line break that echo or an editor adds is no part of it. */
        @SuppressWarnings("SystemConsoleNull") // Since JDK 25 it is null again without a terminal.
        private String readValue() throws IOException {
            java.io.Console terminal = System.console();
            String value = terminal != null && terminal.isTerminal()
                    ? new String(Objects.requireNonNullElse(terminal.readPassword("Value of %s: ", name), new char[0]))
                    : Text.decode(Invocation.current().input().readNBytes(MAX_BYTES));
            return value.replaceFirst("^\uFEFF", "").replaceFirst("(\\r?\\n)+\\z", "");
        }
    }

    @Command(name = "list", description = "List the names of your secrets, and say which are missing.")
    static final class ListSecrets extends ReportCommand {
        private JsonNode missing = Json.array();

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            missing = perform(Operation.LIST_SECRETS, Json.object().put("missing", true));
            return perform(Operation.LIST_SECRETS, Json.object());
        }

        @Override
        protected void print(JsonNode secrets) {
            print(
                    secrets,
                    "No secrets are set.",
                    new Table("SECRET", "SET", "USED BY"),
                    secret -> List.of(text(secret, "name"), time(secret, "setAt"), serversOf(secret)));
            missing.forEach(
                    secret -> Console.note("Not set: %s, for %s.".formatted(text(secret, "name"), serversOf(secret))));
        }
    }

    @Command(name = "rm", description = "Remove a secret.")
    static final class RemoveSecret extends ReportCommand {
        @Parameters(paramLabel = "NAME", description = "A secret; see secrets list.")
        private String name = "";

        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return perform(Operation.REMOVE_SECRET, "name", name);
        }

        @Override
        protected void print(JsonNode answer) {
            Console.show("Removed " + name + ".");
        }
    }

    @Command(
            name = "rotate",
            description =
                    "Encrypt all secrets and logins under the first of encryptionKeys, or else a new key in the home.")
    static final class Rotate extends ReportCommand {
        @Override
        protected JsonNode ask() throws IOException {
            if (remoteGateway().isPresent()) {
                throw new IllegalArgumentException("only the server's own command line can rotate the key");
            }
            return gateway().open().secrets().rotateKey();
        }

        @Override
        protected void print(JsonNode report) {
            Console.show("Encrypted under the key %s: secrets %s, logins %s."
                    .formatted(text(report, "key"), report.path("secrets"), report.path("logins")));
            report.path("problems").forEach(problem -> Console.problem("left as it was: " + Json.text(problem)));
        }

        @Override
        protected int status(JsonNode report) {
            return report.path("problems").isEmpty() ? ExitStatus.DONE : ExitStatus.FAILED;
        }
    }
}
