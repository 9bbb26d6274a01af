package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.runtime.internal.tools.FlatNames;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ExposedToolsTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"expose": ["invoke", "list_servers", "up.add", "up.send*", "up.drop"], "policy": [{"match": "up.drop", "action": "deny"}]}""");

    @Test
    void onlyWhatIsExposedAndNotDeniedIsListed() throws Exception {
        AgentTools tools = GATEWAY.codemode().agentTools();
        assertThat(tools.definitions())
                .extracting(AgentTools.Definition::name)
                .containsExactly(
                        "execute_code", "get_tool_definitions", "invoke", "list_servers", "up_add", "up_send_mail");
        assertThat(List.of(tools.has("up_write"), tools.has("up_drop"), tools.has("execute_plan")))
                .containsOnly(false);
        assertThat(GATEWAY.callTool("list_servers", "{}").text())
                .isEqualTo("[{\"name\":\"up\",\"state\":\"ready\",\"tools\":5}]");
    }

    @Test
    void anExposedToolPassesTheGateAndKeepsItsResult() throws Exception {
        assertThat(GATEWAY.callTool("up_add", "{\"a\": \"x\"}").text()).contains("INVALID_ARGUMENTS");
        assertThat(GATEWAY.callTool("up_send_mail", "{\"to\": 1}").text())
                .contains("\"result\":{\"to\":1,\"serial\":1},\"index\":0");
        assertThat(GATEWAY.result("$results[0].to")).isEqualTo("1");
    }

    @Test
    void inSequenceInvokeStopsAtTheFirstErrorAndCanBeResumed() throws Exception {
        String calls = """
                "calls": [{"server": "up", "tool": "write"}, {"server": "up", "tool": "read", "parameters": {%s}}, {"server": "up", "tool": "put"}]""";
        JsonNode failed = invoke(calls.formatted("\"fail\": 1"));
        assertThat(failed.at("/error/message").stringValue()).isEqualTo("calls[1]: failed on request");
        assertThat(GATEWAY.up.received()).hasSize(2);

        assertThat(invoke(calls.formatted("") + ", \"resume\": " + failed.path("run"))
                        .path("result"))
                .hasToString("[{\"serial\":1},{\"serial\":3},{\"serial\":4}]");
    }

    @Test
    void inParallelAFailedCallsPlaceHoldsItsError() throws Exception {
        JsonNode values = invoke("""
                "parallel": true, "calls": [{"server": "up", "tool": "drop"}, {"server": "up", "tool": "read"}, {"server": "nowhere", "tool": "x"}]""").path("result");
        assertThat(values.findValuesAsString("code")).containsExactly("DENIED", "UNKNOWN_TOOL");
        assertThat(values.path(1)).hasToString("{\"serial\":1}");
        assertThat(invoke("\"calls\": [{\"server\": \"up\", \"tool\": \"write\", \"params\": {}}]")
                        .toString())
                .contains("INVALID_ARGUMENTS", "params");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            OPENAI    | /0/function/parameters  | {"id": "c", "function": {"name": "execute_code", "arguments": "{\\"code\\": \\"7\\"}"}} | /tool_call_id | /content
            ANTHROPIC | /0/input_schema         | {"id": "c", "name": "execute_code", "input": {"code": "7"}}                  | /tool_use_id | /content
            GEMINI    | /0/parametersJsonSchema | {"functionCall": {"id": "c", "name": "execute_code", "args": {"code": "7"}}} | /functionResponse/id | /functionResponse/response/output
            """)
    void eachProvidersCallsAreDispatched(ToolFormat format, String schema, String call, String id, String text)
            throws Exception {
        AgentTools tools = GATEWAY.codemode().agentTools();
        assertThat(tools.definitions(format)
                        .at(schema + "/properties/code/type")
                        .stringValue())
                .isEqualTo("string");
        JsonNode result = tools.dispatch(format, Json.parse(call), new AgentTools.Caller("s"));
        assertThat(result.at(id).stringValue()).isEqualTo("c");
        assertThat(result.at(text).stringValue()).contains("\"result\":7");
        assertThat(tools.call("execute_code", "{\"code\": ")).contains("must be a JSON object");
    }

    @Test
    void flatNamesAreDistinctAndWithinEveryProvidersRules() {
        List<NamedTool> tools = Stream.of("a_b/c", "a/b_c", "größe/" + "x".repeat(80), "list/servers")
                .map(path -> path.split("/", -1))
                .map(parts -> new NamedTool(
                        new ServerName(parts[0], parts[0]),
                        Tool.fromMcp(Json.object().put("name", parts[1])),
                        parts[1]))
                .toList();
        assertThat(FlatNames.of(tools).keySet())
                .hasSize(4)
                .allMatch(name -> name.matches("\\w{1,64}"))
                .doesNotContain("list_servers");
    }

    private static JsonNode invoke(String members) throws InterruptedException {
        return Json.parse(GATEWAY.callTool("invoke", "{" + members + "}").text());
    }
}
