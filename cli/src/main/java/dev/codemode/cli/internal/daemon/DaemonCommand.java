package dev.codemode.cli.internal.daemon;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.client.DaemonFolder;
import dev.codemode.cli.internal.client.Packet;
import dev.codemode.cli.internal.client.Processes;
import dev.codemode.cli.internal.client.Wire;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Gateway;
import dev.codemode.cli.internal.command.Polling;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import picocli.CommandLine.Command;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

@Command(
        name = "daemon",
        description = "Show or stop the process that carries out this home's commands.",
        subcommands = {DaemonCommand.Status.class, DaemonCommand.Stop.class})
public final class DaemonCommand {
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final String NONE = "No daemon is running.";

    private DaemonCommand() {}

    @Command(name = "status", description = "Show the daemon's clients, servers and memory. Starts none.")
    static final class Status extends ReportCommand {
        @Override
        protected JsonNode ask() throws IOException, InterruptedException {
            return askAll(gateway(), Packet.Kind.STATUS);
        }

        @Override
        protected void print(JsonNode daemons) {
            if (daemons.isEmpty()) {
                Console.note(NONE);
            }
            for (JsonNode daemon : daemons) {
                Console.show("Daemon %s, since %s, holds %s MB in all."
                        .formatted(daemon.path("pid"), time(daemon, "startedAt"), daemon.path("memoryMb")));
                Table table = new Table("ROLE", "PID", "MEMORY", "");
                table.add("daemon", daemon.path("pid"), daemon.path("ownMemoryMb") + " MB", "");
                daemon.path("workers")
                        .forEach(
                                worker -> table.add("worker", worker.path("pid"), worker.path("memoryMb") + " MB", ""));
                daemon.path("servers")
                        .forEach(server -> table.add(
                                "server", server.path("pid"), server.path("memoryMb") + " MB", text(server, "name")));
                daemon.path("clients")
                        .forEach(client -> table.add(
                                "client",
                                client.path("pid"),
                                "-",
                                text(client, "command") + " in " + text(client, "directory")));
                table.print();
            }
        }
    }

    @Command(name = "stop", description = "End the daemon and its servers, and cancel its runs. Agents stay connected.")
    static final class Stop extends Subcommand {
        @Override
        public Integer call() throws IOException, InterruptedException {
            JsonNode daemons = askAll(gateway(), Packet.Kind.STOP);
            if (daemons.isEmpty()) {
                Console.note(NONE);
            }
            for (JsonNode daemon : daemons) {
                long pid = daemon.path("pid").longValue();
                if (!Polling.waitWhile(() -> Processes.isRunning(pid), PATIENCE)) {
                    throw new IOException("the daemon, process " + pid + ", has not ended");
                }
                Console.show("Stopped daemon " + daemon.path("pid") + ".");
            }
            return ExitStatus.DONE;
        }
    }

    /** The status of each daemon. There are several while one of an earlier build finishes its work. */
    private static JsonNode askAll(Gateway gateway, Packet.Kind question) throws IOException, InterruptedException {
        DaemonFolder folder = new DaemonFolder(gateway.configuration().home());
        ArrayNode daemons = Json.array();
        for (Path socket : folder.sockets()) {
            Optional<Wire> connection = folder.connect(socket, PATIENCE);
            if (connection.isPresent()) {
                try (Wire wire = connection.get()) {
                    wire.write(new Packet(question));
                    daemons.add(Json.parse(wire.read().text()));
                }
            }
        }
        return daemons;
    }
}
