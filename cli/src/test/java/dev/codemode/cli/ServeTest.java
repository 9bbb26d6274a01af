package dev.codemode.cli;

import static dev.codemode.cli.User.execute;
import static dev.codemode.cli.User.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class ServeTest {
    private static final String HANDSHAKE = """
            {"jsonrpc":"2.0","id":0,"method":"initialize","params":{"protocolVersion":"2025-06-18","capabilities":{},"clientInfo":{"name":"t","version":"1"}}}
            {"jsonrpc":"2.0","method":"notifications/initialized"}
            """;

    private User user;

    @BeforeEach
    void createUser(@TempDir Path folder) throws IOException {
        user = new User(folder);
    }

    @Test
    void anAgentReadsFilesAndRemembersASummary() throws Exception {
        Path notes = Files.createDirectory(user.folder.resolve("notes")).toRealPath();
        Files.writeString(notes.resolve("a.txt"), "one two");
        Files.writeString(notes.resolve("b.txt"), "three four five");
        Path servers = User.CHECKOUT.resolve("node_modules/@modelcontextprotocol");
        Path memory = user.folder.resolve("memory.jsonl");
        user.addServer("filesystem", servers.resolve("server-filesystem/dist/index.js"), Map.of(), notes.toString());
        user.addServer(
                "memory",
                servers.resolve("server-memory/dist/index.js"),
                Map.of("MEMORY_FILE_PATH", memory.toString()));
        user.addServer("silent", User.CHECKOUT.resolve("testing/fixtures/upstream.mjs"), Map.of(), "--silent");

        JsonNode session = user.agent(
                List.of(),
                execute("""
                        const files = await Promise.all(["a", "b"].map(name => filesystem.read_text_file({path: `%s/${name}.txt`})))
                        const words = files.map(file => file.content.split(" ").length)
                        await memory.create_entities({entities: [{name: "notes", entityType: "summary", observations: [`words: ${words}`]}]})
                        return words
                        """.formatted(notes)),
                execute("$results[0][0] + $results[0][1]"),
                Map.of("name", "get_tool_definitions", "arguments", Map.of()),
                execute("await up.picture()"),
                execute("await memory.create_entities({})"));

        assertThat(session.path("tools").findValuesAsString("name"))
                .containsExactly("execute_code", "get_tool_definitions");
        assertThat(text(session, 0))
                .matches(
                        "\\{\"ok\":true,\"run\":\"r_\\w+\",\"result\":\\[2,3],\"index\":0,\"writes\":\\{\"memory.create_entities\":1}}");
        assertThat(text(session, 1)).contains("\"result\":5");
        assertThat(memory).content().contains("words: 2,3");
        assertThat(text(session, 2))
                .contains("declare namespace filesystem {", "function create_entities(", "silent is unavailable");
        assertThat(session.at("/results/3/content/1/mimeType").stringValue()).isEqualTo("image/png");
        assertThat(session.at("/results/4/isError").booleanValue()).isTrue();
        assertThat(text(session, 4)).contains("INVALID_ARGUMENTS");
    }

    @Test
    void approvalIsAskedThroughTheClientIfItCan() throws Exception {
        user.configure("{\"policy\": [{\"match\": \"up.remove\", \"action\": \"ask\"}]}");
        Map<String, Object> remove = execute("up.remove({id: 7})");
        JsonNode session = user.agent(List.of("accept", "decline", "cancel"), remove, remove, remove);
        assertThat(session.at("/questions/0").stringValue()).contains("up.remove", "{\"id\":7}");
        assertThat(text(session, 0)).contains("removed");
        assertThat(text(session, 1)).contains("DENIED");
        assertThat(text(session, 2)).contains("APPROVAL_REQUIRED");
        assertThat(user.upstreamLog()).hasSize(1);
    }

    @Test
    void junkIsSkippedACancellationReachesTheUpstreamAndClosingStdinEndsEverything() throws Exception {
        Process serve = user.launcher("serve").start();
        BufferedReader replies = serve.inputReader(UTF_8);
        List<ProcessHandle> children;
        try (Writer requests = serve.outputWriter(UTF_8)) {
            requests.append(HANDSHAKE)
                    .append("junk\n\n")
                    .append(request(1, "up.sleep({ms: 600000})"))
                    .flush();
            user.awaitUpstream("sleep");
            requests.append(
                            "{\"jsonrpc\":\"2.0\",\"method\":\"notifications/cancelled\",\"params\":{\"requestId\":1}}\n")
                    .flush();
            user.awaitUpstream("cancelled");
            children = user.daemon()
                    .children()
                    .filter(child -> child.info().command().orElse("").endsWith("node"))
                    .toList();
            requests.append("{\"id\":2,\"method\":[]}\n").append(request(3, "'last'"));
        }
        List<JsonNode> messages = replies.lines().map(Json::parse).toList();
        assertThat(messages)
                .extracting(message -> message.path("id").intValue())
                .containsExactly(0, 2, 3);
        assertThat(messages.getLast().at("/result/content/0/text").stringValue())
                .contains("last");
        assertThat(serve.waitFor()).isZero();
        User.awaitEnd(children);
    }

    @Test
    void aSnippetThatAnotherProcessSavesIsAnnounced() throws Exception {
        Process serve = user.launcher("serve").start();
        BufferedReader replies = serve.inputReader(UTF_8);
        try (Writer requests = serve.outputWriter(UTF_8)) {
            requests.append(HANDSHAKE)
                    .append("{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"tools/list\"}\n")
                    .flush();
            assertThat(List.of(replies.readLine(), replies.readLine()).getLast())
                    .contains("execute_code");
            user.run(
                    "snippets",
                    "add",
                    Files.writeString(user.folder.resolve("seven.js"), "7").toString());
            assertThat(replies.readLine()).contains("notifications/tools/list_changed");
        }
        assertThat(serve.waitFor()).isZero();
    }

    @Test
    void aSpinningWorkerAndAServersStubbornChildDieWithAKilledGateway() throws Exception {
        user.environment.put("CODEMODE_DAEMON", "off");
        user.addServer(
                "up",
                User.CHECKOUT.resolve("testing/fixtures/upstream.mjs"),
                Map.of("CALL_LOG", user.folder + "/calls"),
                "--child");
        Process serve = user.launcher("serve").start();
        serve.outputWriter(UTF_8)
                .append(HANDSHAKE)
                .append(request(1, "await up.echo(); for (;;) {}"))
                .flush();
        user.awaitUpstream("echo");
        List<ProcessHandle> children = serve.descendants().toList();
        serve.toHandle().destroyForcibly();
        User.awaitEnd(children);
    }

    private static String request(int id, String code) {
        return Json.write(Map.of("jsonrpc", "2.0", "id", id, "method", "tools/call", "params", execute(code))) + "\n";
    }
}
