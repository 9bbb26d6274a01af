package dev.codemode.cli.internal.config;

import static dev.codemode.cli.internal.config.DocumentNames.isUrl;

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
            "  codemode add shop shop.yaml --base-url https://api.example.com"
        })
public final class AddCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "What scripts call it.")
    private String name = "";

    @Parameters(
            index = "1..*",
            paramLabel = "COMMAND|URL|FILE",
            description = "An MCP server, or an OpenAPI document. Put -- before a command that has options.")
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

    @Option(names = "--openapi", paramLabel = "FILE|URL", description = "An OpenAPI document, whatever its name.")
    private @Nullable String openApi;

    @Option(names = "--base-url", paramLabel = "URL", description = "Where that API is.")
    private @Nullable String baseUrl;

    @Option(
            names = "--credential",
            paramLabel = "SCHEME=VALUE",
            description = "The credential for one of that document's security schemes.")
    private Map<String, String> credentials = new LinkedHashMap<>();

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
    public Integer call() throws IOException, InterruptedException {
        Configuration configuration = gateway().configuration();
        JsonNode entry = entry();
        configuration.add(name, entry, force);
        Console.show("Added %s to %s. %s"
                .formatted(name, configuration.file(), hints().complete("Try it with: codemode test")));
        if (entry.has("openapi")) {
            describeApi(entry);
        } else {
            Console.show(hints().complete(MarksCommand.POINTER));
        }
        return ExitStatus.DONE;
    }

    /** Reads the document, and sends the API nothing. The entry stays even if that fails, so that it can be mended. */
    private void describeApi(JsonNode entry) throws InterruptedException {
        JsonNode test = gateway().open().servers().test(List.of(name)).path(0);
        if (test.has("error")) {
            Console.problem("warning: %s cannot be used yet: %s".formatted(name, Json.text(test.path("error"))));
            return;
        }
        int tools = test.path("tools").asInt(0);
        boolean needsNone = !test.has("credentials") && !entry.has("credentials") && !entry.has("headers");
        Console.show("It has %d %s.%s"
                .formatted(
                        tools,
                        tools == 1 ? "tool" : "tools",
                        needsNone ? " Its document asks for no credential; if the API does, set a header." : ""));
        SourceRemarks.print(test);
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
        String document = namesDocument() ? words.getFirst() : openApi;
        if (document != null) {
            entry.put(
                    "openapi",
                    isUrl(document)
                            ? document
                            : Path.of(document).toAbsolutePath().toString());
        } else if (command.size() == 1 && isUrl(command.getFirst())) {
            entry.put("url", command.getFirst());
        } else if (!command.isEmpty()) {
            command.stream()
                    .skip(1)
                    .forEach(entry.put("command", command.getFirst()).putArray("args")::add);
        }
        if (!credentials.isEmpty() && document == null) {
            throw new IllegalArgumentException(
                    "--credential is for an OpenAPI document; for an MCP server, use --header or --env");
        }
        credentials.forEach(
                (scheme, value) -> entry.withObjectProperty("credentials").put(scheme, value));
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

    private boolean namesDocument() {
        return words.size() == 1
                && program == null
                && transport == null
                && (baseUrl != null || !credentials.isEmpty() || DocumentNames.isDocument(words.getFirst()));
    }
}
