package dev.codemode.cli.internal.config;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Subcommand;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.runtime.Configuration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "add",
        description = "Add a server to the configuration.",
        footer = {
            "",
            "  codemode add memory -- npx -y @modelcontextprotocol/server-memory",
            "  codemode add tracker https://mcp.example.com/mcp -H 'Authorization: Bearer $${TOKEN}'",
            "  codemode add shop --openapi shop.yaml --base-url https://api.example.com"
        })
public final class AddCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "What scripts call it.")
    private String name = "";

    @Parameters(index = "1..*", paramLabel = "COMMAND|URL", description = "Put -- before a command that has options.")
    private List<String> words = new ArrayList<>();

    @Option(names = "--url", paramLabel = "URL", description = "An MCP server on the web.")
    private @Nullable String url;

    @Option(
            names = "--command",
            paramLabel = "PROGRAM",
            hidden = true,
            description = "The same as the first word of COMMAND.")
    private @Nullable String program;

    @Option(names = "--transport", paramLabel = "stdio|http|sse", description = "Default: found out.")
    private @Nullable String transport;

    @Option(names = "--openapi", paramLabel = "FILE|URL", description = "An OpenAPI document.")
    private @Nullable String openApi;

    @Option(names = "--base-url", paramLabel = "URL", description = "Where that API is.")
    private @Nullable String baseUrl;

    @Option(
            names = {"-e", "--env"},
            paramLabel = "NAME=VALUE",
            description = "A variable for the command.")
    private Map<String, String> env = new LinkedHashMap<>();

    @Option(
            names = {"-H", "--header"},
            paramLabel = "'NAME: VALUE'",
            description = "A header for each request.")
    private List<String> headers = new ArrayList<>();

    @Option(names = "--cwd", paramLabel = "DIR", description = "Where the command runs.")
    private @Nullable Path cwd;

    @Option(names = "--tags", split = ",", paramLabel = "TAG", description = "For serve --tags.")
    private List<String> tags = new ArrayList<>();

    @Option(names = "--force", description = "Replace a server of the same name.")
    private boolean force;

    @Override
    public Integer call() throws IOException {
        Configuration configuration = gateway().configuration();
        configuration.add(name, entry(), force);
        Console.show("Added %s to %s. Try it with: codemode test".formatted(name, configuration.file()));
        Console.show(MarksCommand.POINTER);
        return ExitStatus.DONE;
    }

    private JsonNode entry() {
        ObjectNode entry = Json.object();
        List<String> command =
                Stream.concat(Stream.ofNullable(program), words.stream()).toList();
        if (Stream.of(!command.isEmpty(), url != null, openApi != null)
                        .filter(Boolean::booleanValue)
                        .count()
                != 1) {
            throw new IllegalArgumentException(
                    "add needs one of a command, a URL and --openapi; see codemode add --help");
        }
        entry.put("type", transport).put("url", url).put("baseUrl", baseUrl);
        if (openApi != null) {
            entry.put(
                    "openapi",
                    isUrl(openApi) ? openApi : Path.of(openApi).toAbsolutePath().toString());
        } else if (command.size() == 1 && isUrl(command.getFirst())) {
            entry.put("url", command.getFirst());
        } else if (!command.isEmpty()) {
            command.stream()
                    .skip(1)
                    .forEach(entry.put("command", command.getFirst()).putArray("args")::add);
        }
        env.forEach((variable, value) -> entry.withObjectProperty("env").put(variable, value));
        for (String header : headers) {
            String[] parts = header.split("\\s*[:=]\\s*", 2);
            if (parts.length < 2) {
                throw new IllegalArgumentException("--header must be a name, a colon and a value");
            }
            entry.withObjectProperty("headers").put(parts[0], parts[1]);
        }
        tags.forEach(tag -> entry.withArrayProperty("tags").add(tag));
        return entry.put(
                        "cwd",
                        cwd == null ? null : cwd.toAbsolutePath().normalize().toString())
                .removeNulls();
    }

    private static boolean isUrl(String text) {
        return text.matches("(?is)https?://.*");
    }
}
