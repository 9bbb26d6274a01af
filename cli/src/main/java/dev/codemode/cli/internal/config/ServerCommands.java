package dev.codemode.cli.internal.config;

import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.RemoteOptions;
import dev.codemode.cli.internal.command.ReportCommand;
import dev.codemode.cli.internal.command.RunOptions;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Table;
import dev.codemode.console.Operation;
import dev.codemode.runtime.Configuration;
import dev.codemode.runtime.Servers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** The commands about single servers. */
public final class ServerCommands {
    private static final String NONE = "No servers are configured. Add some with codemode import or codemode add.";

    private ServerCommands() {}

    @Command(name = "remove", aliases = "rm", description = "Remove servers from the configuration.")
    public static final class Remove extends Subcommand {
        @Parameters(arity = "1..*", paramLabel = "NAME", description = "A configured server; see codemode list.")
        private List<String> names = new ArrayList<>();

        @Override
        public Integer call() throws IOException {
            Configuration configuration = gateway().configuration();
            configuration.remove(names);
            Console.show("Removed %s from %s".formatted(String.join(", ", names), configuration.file()));
            return ExitStatus.DONE;
        }
    }

    @Command(name = "list", description = "List the configured servers. Starts none.")
    public static final class ListServers extends ReportCommand {
        @Override
        protected JsonNode ask() {
            return gateway().open().servers().list();
        }

        @Override
        protected void print(JsonNode servers) {
            print(
                    servers,
                    hints().complete(NONE),
                    new Table("SERVER", "TYPE", "STATE", "TAGS", "TARGET"),
                    server -> List.of(
                            Json.text(server.path("name")),
                            Json.text(server.path("type")),
                            server.path("disabled").booleanValue() ? "disabled" : "enabled",
                            server.path("tags").valueStream().map(Json::text).collect(joining(",")),
                            Json.text(server.path("target"))));
        }
    }

    @Command(name = "test", description = "Connect to servers, and show each one's status, tool count and time.")
    public static final class Test extends ReportCommand {
        @Parameters(paramLabel = "SERVER", description = "Default: all of them.")
        private List<String> names = new ArrayList<>();

        @Override
        protected JsonNode ask() throws InterruptedException {
            Servers servers = gateway().open().servers();
            JsonNode results = servers.test(names);
            servers.unmatchedRules().forEach(rule -> Console.problem("warning: " + rule));
            return results;
        }

        @Override
        protected void print(JsonNode results) {
            print(
                    results,
                    hints().complete(NONE),
                    new Table("SERVER", "STATUS", "TOOLS", "TIME", ""),
                    server -> List.of(
                            Json.text(server.path("name")),
                            Json.text(server.path("status")),
                            server.path("tools").asString("-"),
                            server.has("ms") ? server.path("ms") + " ms" : "-",
                            Json.text(server.path("error"))));
            results.forEach(SourceRemarks::print);
            int missed = results.findValues("missedByDestructive").stream()
                    .mapToInt(JsonNode::intValue)
                    .sum();
            if (missed > 0) {
                Console.show(
                        "@destructive misses %d %s that MCP counts as destructive. To cover %s, match @risky in its place."
                                .formatted(missed, missed == 1 ? "tool" : "tools", missed == 1 ? "it" : "them"));
            }
        }

        @Override
        protected int status(JsonNode results) {
            return results.findValues("error").isEmpty() ? ExitStatus.DONE : ExitStatus.FAILED;
        }
    }

    @Command(name = "call", description = "Call one tool, and print its result.")
    public static final class CallTool extends Subcommand implements RemoteOptions.Holder {
        @Parameters(index = "0", paramLabel = "SERVER.TOOL", description = "The tool; see codemode tools.")
        private String path = "";

        @Parameters(index = "1", arity = "0..1", paramLabel = "JSON", description = "Its arguments. Default: {}.")
        private @Nullable String arguments;

        @Mixin
        private final RunOptions options = new RunOptions();

        @Mixin
        private final RemoteOptions remote = new RemoteOptions();

        @Override
        public RemoteOptions remote() {
            return remote;
        }

        @Override
        public Integer call() throws IOException, InterruptedException {
            if (arguments != null && options.argument().isPresent()) {
                throw new IllegalArgumentException("give the tool's arguments after its name or with --arg, not both");
            }
            JsonNode given = Optional.ofNullable(arguments)
                    .map(text -> RunOptions.parse("the argument", text))
                    .or(options::argument)
                    .orElse(Json.object());
            if (!given.isObject()) {
                throw new IllegalArgumentException("a tool's arguments must be a JSON object");
            }
            return remoteGateway().isPresent()
                    ? options.runRemotely(
                            this,
                            Operation.CALL_TOOL,
                            Json.object().put("tool", path).set("arg", given))
                    : options.run(this, gateway().open().callOf(path).withArgument(given));
        }
    }
}
