package dev.codemode.benchmarks;

import com.knuddels.jtokkit.Encodings;
import com.knuddels.jtokkit.api.Encoding;
import com.knuddels.jtokkit.api.EncodingType;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.ToolResult;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Snippets;
import dev.codemode.snippets.Header;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Counts what would pass through a model for each task in benchmarks/tasks, on the real filesystem and memory servers.
 * The scripts are fixed, and no model is asked. Calling directly is taken to make the very calls that the script makes.
 */
public final class Tokens {
    private static final Encoding TOKENIZER =
            Encodings.newLazyEncodingRegistry().getEncoding(EncodingType.O200K_BASE);
    private static final Path SERVERS =
            Path.of("node_modules/@modelcontextprotocol").toAbsolutePath();

    /** The list is what the tools' definitions cost before any task. */
    private record Cost(int list, int task) {
        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%,d (%,d)", task, list + task);
        }
    }

    private interface Session<T> {
        T in(Codemode codemode) throws InterruptedException;
    }

    private record Scripted(int calls, Cost direct, Cost codeMode, JsonNode result) {}

    private Tokens() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Logger.getLogger("").setLevel(Level.WARNING);
        System.out.println("Tokens for the task, and in brackets with the list of tools\n");
        System.out.println("| Task | Calls | Direct | Code mode | Snippet |\n|---|---|---|---|---|");
        for (Path file : Snippets.filesIn(Path.of("benchmarks/tasks"))) {
            String source = Files.readString(file);
            Header header = Header.of(source);
            Scripted scripted = afresh(codemode -> byScript(codemode, header.body()));
            Cost snippet = afresh(codemode -> bySnippet(codemode, source, scripted.result()));
            System.out.printf(
                    "| %s | %d | %s | %s | %s |%n",
                    header.description(), scripted.calls(), scripted.direct(), scripted.codeMode(), snippet);
        }
    }

    private static Scripted byScript(Codemode codemode, String code) throws InterruptedException {
        int list = listed(codemode);
        List<String> used = Pattern.compile("(filesystem|memory)\\.\\w+(?=\\()")
                .matcher(code)
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
        String lookUp = Json.write(Map.of("tools", used));
        int declarations =
                count("get_tool_definitions", lookUp, codemode.agentTools().call("get_tool_definitions", lookUp));
        String request = Json.write(Map.of("code", code));
        String reply = codemode.agentTools().call("execute_code", request);
        JsonNode calls =
                codemode.runs().show(Json.text(Json.parse(reply).path("run"))).path("calls");
        int direct = calls.valueStream()
                .mapToInt(call -> count(
                        Json.text(call.path("tool")),
                        Json.write(call.path("args")),
                        new ToolResult(call.path("result")).text()))
                .sum();
        int directList = codemode.discovery(System.err::println)
                .costs(List.of(), codemode.agentTools())
                .path("directTokens")
                .intValue();
        return new Scripted(
                calls.size(),
                new Cost(directList, direct),
                new Cost(list, declarations + count("execute_code", request, reply)),
                resultOf(reply));
    }

    private static Cost bySnippet(Codemode codemode, String source, JsonNode expected) throws InterruptedException {
        String name = Json.text(
                codemode.snippets().add("task.js", source, Optional.empty()).path("name"));
        int list = listed(codemode);
        String reply = codemode.agentTools().call(name, "{}");
        if (!resultOf(reply).equals(expected)) {
            throw new IllegalStateException(
                    name + " gave " + reply + " as a snippet, and " + expected + " as a script");
        }
        return new Cost(list, count(name, "{}", reply));
    }

    private static <T> T afresh(Session<T> session) throws IOException, InterruptedException {
        try (ScratchFolder home = ScratchFolder.create();
                ScratchFolder project = ScratchFolder.create()) {
            Workspace.fill(project.path());
            Path graph = Files.writeString(home.path().resolve("memory.jsonl"), Workspace.graph());
            Map<String, Object> servers = Map.of(
                    "filesystem",
                            Map.of(
                                    "command",
                                    "node",
                                    "args",
                                    List.of(
                                            SERVERS + "/server-filesystem/dist/index.js",
                                            project.path().toString())),
                    "memory",
                            Map.of(
                                    "command",
                                    "node",
                                    "args",
                                    List.of(SERVERS + "/server-memory/dist/index.js"),
                                    "env",
                                    Map.of("MEMORY_FILE_PATH", graph.toString())));
            try (Codemode codemode = Codemode.builder()
                    .home(home.path())
                    .configJson(Json.write(Map.of("mcpServers", servers)))
                    .build()) {
                return session.in(codemode);
            }
        }
    }

    private static JsonNode resultOf(String reply) {
        return Json.parse(reply).optional("result").orElseThrow(() -> new IllegalStateException(reply));
    }

    private static int listed(Codemode codemode) throws InterruptedException {
        return count(codemode.agentTools().instructions())
                + codemode.agentTools().definitions().stream()
                        .mapToInt(tool -> count(Json.write(tool.toMcp())))
                        .sum();
    }

    private static int count(String... texts) {
        return Stream.of(texts).mapToInt(TOKENIZER::countTokensOrdinary).sum();
    }
}
