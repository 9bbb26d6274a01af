package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.connectors.config.ConfigFile;
import dev.codemode.connectors.config.Export;
import dev.codemode.connectors.config.KnownClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Each client's files, as that client documents or writes them. */
class OtherClientsTest {
    private static final String HERE = System.getProperty("user.dir");

    @TempDir
    Path home;

    @Test
    void clinesTimeoutIsInSeconds() throws IOException {
        write(
                ".config/Code/User/globalStorage/saoudrizwan.claude-dev/settings/cline_mcp_settings.json",
                "{'mcpServers': {'a': {'command': 'a', 'timeout': 60, 'autoApprove': ['x']}, 'b': {'url': 'http://b', 'type': 'streamableHttp', 'timeout': 90}}}");
        Path kiro = write("kiro.json", "{'mcpServers': {'c': {'command': 'c', 'timeout': 120000, 'autoApprove': []}}}");

        assertThat(importAll().toString())
                .contains("is in seconds, and became timeoutMs: 60000", "autoApprove is left out");
        configuration().importFrom(List.of(kiro.toString()), false);
        assertThat(saved().findValues("timeoutMs")).hasToString("[60000, 90000, 120000]");
    }

    @Test
    void geminisVariablesAndSwitchesAreRead() throws IOException {
        write(".gemini/settings.json", """
                {'theme': 'dark', 'mcp': {'excluded': ['b']}, 'mcpServers': {
                  'a': {'httpUrl': 'http://a', 'headers': {'Authorization': 'Bearer $TOKEN'}, 'oauth': {'enabled': true, 'audiences': []}},
                  'b': {'command': 'b', 'args': ['$HOME/x'], 'timeout': 30000}, 'c': {'command': 'c', 'authProviderType': 'x'}}}
                """);
        write(".gemini/mcp-server-enablement.json", "{'c': {'enabled': false}}");

        assertThat(importAll().toString())
                .contains("audiences is not a setting", "authProviderType is not a setting", "stays disabled");
        assertThat(saved().path("mcpServers")).isEqualTo(json("""
                {'a': {'url': 'http://a', 'headers': {'Authorization': 'Bearer ${TOKEN}'}, 'oauth': {}},
                 'b': {'command': 'b', 'args': ['${HOME}/x'], 'timeoutMs': 30000, 'disabled': true}, 'c': {'command': 'c', 'disabled': true}}
                """));
    }

    @Test
    void elsewhereADollarStaysAndIsPointedOut() throws IOException {
        write(".cursor/mcp.json", "{'mcpServers': {'a': {'command': 'a', 'env': {'KEY': '$KEY', 'PW': 'pa$$word'}}}}");

        assertThat(importAll().findValues("notes"))
                .singleElement()
                .asString()
                .contains("env.KEY is passed on as it is")
                .doesNotContain("PW");
        assertThat(saved().at("/mcpServers/a/env")).isEqualTo(json("{'KEY': '$KEY', 'PW': 'pa$$word'}"));
    }

    @Test
    void zedsServersAreFoundInEachOfItsForms() throws IOException {
        Path file = write(".config/zed/settings.json", """
                {'vim_mode': true, 'context_servers': {
                  'old': {'command': {'path': 'o', 'args': ['1'], 'env': null}, 'settings': {}},
                  'new': {'source': 'custom', 'command': 'n', 'timeout': 30, 'enabled': false},
                  'extension': {'source': 'extension', 'settings': {'token': 't'}}}}
                """);

        assertThat(importAll().toString()).contains("one of Zed's extensions", "\"skipped\"");
        assertThat(saved().path("mcpServers"))
                .isEqualTo(
                        json(
                                "{'old': {'command': 'o', 'args': ['1']}, 'new': {'command': 'n', 'disabled': true, 'timeoutMs': 30000}}"));
        assertThat(builder()
                        .config(file)
                        .configuration()
                        .validate()
                        .path("servers")
                        .intValue())
                .isEqualTo(3);
    }

    @Test
    void claudeCodesSwitchesAndPermissionsAreCarriedOver() throws IOException {
        write(
                ".codemode/config.json",
                "{'codemode': {'policy': [{'match': 'x', 'action': 'deny'}, {'match': '*', 'action': 'allow'}]}}");
        write(".claude.json", """
                {'mcpServers': {'git.hub': {'type': 'http', 'url': 'http://g', 'headersHelper': './token.sh'}, 'off': {'command': 'o'}},
                 'projects': {'%s': {'disabledMcpServers': ['off']}, '/other': {'mcpServers': {'theirs': {'command': 't'}}, 'disabledMcpServers': ['git.hub']}}}
                """.formatted(HERE));
        write(
                ".claude/settings.json",
                "{'permissions': {'deny': ['Bash(rm:*)', 'mcp__git_hub__delete_*'], 'ask': ['mcp__git_hub'], 'allow': ['mcp__off']}}");

        assertThat(importAll().toString())
                .contains("\"theirs\"", "it belongs to the project /other", "turned off in the project /other");
        assertThat(saved().path("mcpServers"))
                .isEqualTo(
                        json(
                                "{'git.hub': {'url': 'http://g', 'headersHelper': './token.sh'}, 'off': {'command': 'o', 'disabled': true}}"));
        assertThat(rules())
                .containsExactly("deny git.hub.delete_*", "deny x", "ask git.hub.*", "allow *", "ask @risky");
    }

    @Test
    void turningAServerOffInItsClientAfterTheImportChangesNothingHere() throws IOException {
        String file =
                "{'mcpServers': {'a': {'command': 'a'}, 'gateway': {'command': 'codemode'}}, 'projects': {'%s': {'disabledMcpServers': [%s]}}}";
        write(".claude.json", file.formatted(HERE, ""));
        importAll();
        JsonNode before = saved();
        Path edited = write(".claude.json", file.formatted(HERE, "'a'"));
        write(".claude/settings.json", "{'permissions': {'deny': ['mcp__a']}}");

        importAll();

        assertThat(saved()).isEqualTo(before);
        try (Codemode direct = builder().config(edited).build()) {
            assertThat(direct.servers().list().at("/0/disabled").booleanValue()).isFalse();
        }
    }

    @Test
    void codexsLoginsAndApprovalsAreRead() throws IOException {
        write(".codex/config.toml", """
                [mcp_servers.a]
                url = 'http://a'
                oauth_resource = 'api://a'
                env_http_headers = { X-Team = 'TEAM' }
                oauth = { client_id = 'app', callback_port = 7000 }
                tools.send.approval_mode = 'prompt'
                tools.read.approval_mode = 'approve'
                [mcp_servers.b]
                command = 'b'
                default_tools_approval_mode = 'writes'
                env_vars = [{ name = 'B' }]
                """);
        importAll();

        assertThat(saved().at("/mcpServers/a/oauth"))
                .isEqualTo(json("{'clientId': 'app', 'callbackPort': 7000, 'resource': 'api://a'}"));
        assertThat(rules()).containsExactly("ask b.*", "ask a.send", "ask @risky");
        assertThat(configuration().validate().path("warnings")).isEmpty();
    }

    @Test
    void aClientsFileThatIsUsedAsItIsKeepsItsRestrictions() throws Exception {
        Path file = write(
                "opencode.json",
                "{'mcp': {'up': {'type': 'local', 'command': ['node', '%s/testing/fixtures/upstream.mjs']}}, 'tools': {'up_rem*': false, 'bash': false}}"
                        .formatted(System.getProperty("codemode.root")));

        try (Codemode direct = builder().config(file).build()) {
            assertThat(direct.discovery(_ -> {}).browse("", 100).findValuesAsString("name"))
                    .contains("write")
                    .doesNotContain("remove");
        }
    }

    @Test
    void theGatewaysEntryForCodexNamesTheVariablesThatItNeeds() throws IOException {
        write(".codemode/config.json", """
                {'mcpServers': {'a': {'command': 'a', 'args': ['${OWN}', '${workspaceFolder}'], 'env': {'OWN': '${TOKEN}'}, 'passEnv': ['AWS_*', 'LATER']},
                  'b': {'url': 'http://b', 'headersHelper': 'vault $VAULT_ID'}, 'off': {'command': '${UNUSED}', 'disabled': true}},
                 'codemode': {'secrets': ['{env:EXTRA}']}}
                """);

        String entry = new Export(KnownClient.CODEX, Assertions::fail)
                .writeGateway(json("{'command': 'codemode'}"), configuration().variables());

        assertThat(entry)
                .contains("env_vars = [\"AWS_REGION\",\"EXTRA\",\"HTTPS_PROXY\",\"LATER\",\"TOKEN\",\"VAULT_ID\"]");
    }

    @Test
    void claudeDesktopGetsACommandForAServerOnTheWeb() throws IOException {
        write(
                ".codemode/config.json",
                "{'mcpServers': {'a': {'url': 'https://a/mcp', 'headers': {'X-Key': 'one two'}}}}");
        List<String> losses = new ArrayList<>();

        assertThat(Json.parse(configuration().export("claude-desktop", losses::add))
                        .at("/mcpServers/a"))
                .isEqualTo(
                        json(
                                "{'command': 'npx', 'args': ['-y', 'mcp-remote', 'https://a/mcp', '--header', 'X-Key:${HEADER_X_KEY}'], 'env': {'HEADER_X_KEY': 'one two'}}"));
        assertThat(losses).singleElement().asString().contains("takes no url");
    }

    @ParameterizedTest
    @CsvSource({
        "gemini, .gemini/settings.json",
        "zed, .config/zed/settings.json",
        "cline, .cline/data/settings/cline_mcp_settings.json"
    })
    void whatIsExportedIsImportedAsTheSame(String client, String file) throws IOException {
        write(
                ".codemode/config.json",
                "{'mcpServers': {'a': {'url': 'https://a/mcp', 'timeoutMs': 9000}, 'b': {'command': 'b', 'env': {'K': 'v'}}}}");
        write(file, configuration().export(client, Assertions::fail));

        assertThat(importAll().findValuesAsString("outcome")).containsExactly("present", "present");
    }

    private JsonNode importAll() throws IOException {
        return configuration().importFrom(List.of(), false);
    }

    private Configuration configuration() {
        return builder().configuration();
    }

    private Codemode.Builder builder() {
        return Codemode.builder()
                .environment(Map.of(
                        "HOME",
                        home.toString(),
                        "PATH",
                        System.getenv("PATH"),
                        "AWS_REGION",
                        "r",
                        "HTTPS_PROXY",
                        "proxy.test"));
    }

    private JsonNode saved() {
        return ConfigFile.read(configuration().file()).node();
    }

    private Stream<String> rules() {
        return saved().at("/codemode/policy")
                .valueStream()
                .map(rule -> rule.path("action").stringValue() + " "
                        + rule.path("match").stringValue());
    }

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(home.resolve(name).getParent());
        return Files.writeString(home.resolve(name), text.replace('\'', '"'));
    }

    private static JsonNode json(String text) {
        return Json.parse(text.replace('\'', '"'));
    }
}
