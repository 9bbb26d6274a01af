package dev.codemode.cli.internal.config;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.connectors.config.Export;
import dev.codemode.connectors.config.KnownClient;
import dev.codemode.runtime.Configuration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The commands that check or change the configuration as a whole. */
public final class ConfigCommands {
    private static final String ASK_RULE = """
            Allowing execute_code in a client allows every tool behind it, so the policy now has a rule that asks you \
            before any @risky call. That is every write that its server does not mark as harmless.""";

    private ConfigCommands() {}

    @Command(name = "init", description = "Make a configuration, with a rule that asks before risky calls.")
    public static final class Init extends Subcommand {
        @Override
        public Integer call() throws IOException {
            Configuration configuration = gateway().configuration();
            boolean existed = Files.exists(configuration.file());
            boolean addedRule = configuration.initialize();
            Console.show((existed ? "Kept " : "Created ") + configuration.file());
            Console.show(addedRule ? ASK_RULE : "Its policy has a rule for @risky or @destructive calls already.");
            Console.show(hints().complete("Next: codemode import, or codemode add NAME -- COMMAND"));
            return ExitStatus.DONE;
        }
    }

    @Command(name = "validate", description = "Report every problem in the configuration. Starts no server.")
    public static final class Validate extends ReportCommand {
        @Override
        protected JsonNode ask() {
            return gateway().configuration().validate();
        }

        @Override
        protected void print(JsonNode report) {
            Path file = gateway().configuration().file();
            report.path("warnings").forEach(warning -> Console.problem("warning: " + warning.stringValue()));
            int servers = report.path("servers").intValue();
            Console.show(
                    Files.exists(file)
                            ? "%s is valid, with %d %s.".formatted(file, servers, servers == 1 ? "server" : "servers")
                            : "There is no " + file + ", which is fine. codemode init makes one.");
        }
    }

    @Command(
            name = "import",
            description = "Copy the servers of installed MCP clients in. Their files are not changed.")
    public static final class Import extends ReportCommand {
        @Parameters(paramLabel = "CLIENT|FILE", description = "Default: every client that is installed.")
        private List<String> sources = new ArrayList<>();

        @Option(
                names = "--from",
                paramLabel = "CLIENT|FILE",
                hidden = true,
                description = "The same as naming it without --from.")
        private List<String> from = new ArrayList<>();

        @Option(names = "--dry-run", description = "Say what would be copied, and change nothing.")
        private boolean dryRun;

        @Override
        protected JsonNode ask() throws IOException {
            List<String> all = Stream.concat(sources.stream(), from.stream()).toList();
            return gateway().configuration().importFrom(all, dryRun);
        }

        @Override
        protected void print(JsonNode report) {
            Path file = gateway().configuration().file();
            if (report.path("files").isEmpty()) {
                Console.show(hints().complete(
                                "Found no client with servers. Name a file to copy from: codemode import FILE"));
            } else {
                report.path("files").forEach(Import::printSource);
                if (Json.isTrue(report.path("askRule")) && !dryRun) {
                    Console.show(ASK_RULE);
                }
                Console.show(
                        dryRun
                                ? "Nothing was changed."
                                : "The configuration is " + file + hints().complete(". Check it with: codemode test"));
                if (!dryRun && !report.findValues("as").isEmpty()) {
                    Console.show(hints().complete(MarksCommand.POINTER));
                }
            }
        }

        private static void printSource(JsonNode file) {
            Console.show("From " + Json.text(file.path("file")));
            List<String> behindGateway = new ArrayList<>();
            for (JsonNode server : file.path("servers")) {
                String name = Json.text(server.path("name"));
                String own = server.path("as").asString(name);
                Console.show("  %-8s %s%s%s"
                        .formatted(
                                Json.text(server.path("outcome")),
                                name,
                                own.equals(name) ? "" : " as " + own,
                                server.has("reason") ? ": " + Json.text(server.path("reason")) : ""));
                server.path("rules")
                        .forEach(rule -> Console.show("           with the rule: %s %s"
                                .formatted(Json.text(rule.path("action")), Json.text(rule.path("match")))));
                if (server.has("as") && !server.has("disabled")) {
                    behindGateway.add(name);
                }
            }
            file.path("notes").forEach(note -> Console.show("  note     " + note.stringValue()));
            if (file.has("problem")) {
                Console.problem("warning: " + Json.text(file.path("problem")));
            }
            if (!behindGateway.isEmpty()) {
                Console.show(
                        "  In %s, add codemode and turn off or remove %s. Until then it still loads their tools, and no tokens are saved.\n\n"
                                .formatted(Json.text(file.path("client")), String.join(", ", behindGateway)));
            }
        }
    }

    @Command(name = "export", description = "Print the servers as another client's configuration.")
    public static final class ExportServers extends Subcommand {
        @Option(
                names = "--to",
                required = true,
                paramLabel = "CLIENT",
                description =
                        "claude-desktop, claude-code, cursor, windsurf, vscode, opencode, codex, mcpman, gemini-cli, zed or cline.")
        private String client = "";

        @Option(names = "--gateway", description = "Print the one entry that makes the client use codemode, instead.")
        private boolean gateway;

        @Override
        public Integer call() {
            Configuration configuration = gateway().configuration();
            Consumer<String> losses = loss -> Console.problem("warning: " + loss);
            Console.result(
                    gateway
                            ? new Export(KnownClient.named(client), losses)
                                    .writeGateway(ownEntry(configuration), configuration.variables())
                            : configuration.export(client, losses));
            return ExitStatus.DONE;
        }

        /** A client starts its servers with an environment of its own, so nothing is left to this one. */
        private static JsonNode ownEntry(Configuration configuration) {
            ObjectNode entry = Json.object().put("command", System.getProperty("codemode.launcher", "codemode"));
            ArrayNode arguments = entry.putArray("args").add("serve");
            if (Files.exists(configuration.file())) {
                arguments
                        .add("--config")
                        .add(configuration.file().toAbsolutePath().toString());
            }
            Optional.ofNullable(System.getenv("CODEMODE_HOME"))
                    .ifPresent(home -> entry.putObject("env")
                            .put("CODEMODE_HOME", Path.of(home).toAbsolutePath().toString()));
            return entry;
        }
    }
}
