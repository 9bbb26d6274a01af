package dev.codemode.cli;

import static dev.codemode.cli.User.execute;
import static dev.codemode.cli.User.text;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Between the official client and official servers, in each pairing of revisions. */
@Tag("slow")
class PassThroughTest {
    private static final Path SERVERS = User.CHECKOUT.resolve("node_modules/@modelcontextprotocol");

    private User user;

    @BeforeEach
    void createUser(@TempDir Path folder) throws IOException {
        user = new User(folder);
        user.addServer("classic", SERVERS.resolve("server-everything/dist/index.js"), Map.of());
        user.addServer("modern", User.CHECKOUT.resolve("testing/fixtures/modern.mjs"), Map.of());
        user.addServer("pages", User.CHECKOUT.resolve("testing/fixtures/features.mjs"), Map.of(), "--modern");
        user.configure("{\"policy\": [{\"match\": \"up.remove\", \"action\": \"ask\"}]}");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void overStdioQuestionsAndProgressReachTheClient(boolean modern) throws Exception {
        check(user.agent(scenario(modern), User.LAUNCHER, "serve"), modern);
        assertThat(user.upstreamLog()).hasSize(2);
    }

    @Test
    void overHttpTheyDoToo() throws Exception {
        user.environment.putAll(Map.of("MCP_TRANSPORT", "http", "MCP_PORT", "0"));
        try (User.Served gateway = user.serve("serve")) {
            check(user.agent(scenario(false), gateway.url() + "/mcp"), false);
            check(user.agent(scenario(true), gateway.url() + "/mcp"), true);
        }
        assertThat(user.upstreamLog()).hasSize(4);
    }

    @Test
    void rootsComeFromTheClientOrFromTheFlag() throws Exception {
        Path project = Files.createDirectory(user.folder.resolve("my project")).toRealPath();
        user.addServer("filesystem", SERVERS.resolve("server-filesystem/dist/index.js"), Map.of());
        // The server asks for the roots when it starts, and answers calls before it has taken them in.
        String code = """
                for (;;) {
                  const { content } = await filesystem.list_allowed_directories()
                  if (content.includes("/")) return content
                }
                """;

        assertThat(text(
                        user.agent(
                                Map.of("calls", List.of(execute(code)), "roots", List.of(project.toUri())),
                                User.LAUNCHER,
                                "serve"),
                        0))
                .contains(project.toString());
        assertThat(user.run("eval", "--roots", "my project", code).stdout()).contains(project.toString());
    }

    private static Map<String, Object> scenario(boolean modern) {
        return Map.of(
                "modern", modern,
                "elicit", Collections.nCopies(6, "accept"),
                "sample", List.of("a poem"),
                "calls", List.of(execute("""
                        await up.write()
                        if (await pages.connect() !== "accept") throw new Error("no page was opened")
                        await classic.trigger_url_elicitation({url: "https://accounts.test", errorPath: true})
                        await classic.trigger_long_running_operation({duration: 0.2, steps: 2})
                        return [await modern.greet(), await classic.trigger_elicitation_request(),
                          await classic.trigger_sampling_request({prompt: "write"}), await up.remove(), (await classic.list_prompts())[0].name]
                        """)));
    }

    private static void check(JsonNode session, boolean modern) {
        assertThat(text(session, 0)).contains("\"hello\":\"Ada\"", "Name: Ada", "a poem", "removed", "simple-prompt");
        assertThat(Json.parse(text(session, 0)).has("session")).isEqualTo(modern);
        assertThat(session.path("questions")).hasSize(7);
        assertThat(session.path("progress").toString()).contains("{\"progress\":1,\"total\":2}");
    }
}
