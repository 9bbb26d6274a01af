package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class AgentToolsTest {
    private static final String MANY_TOOLS = IntStream.range(0, 300)
            .mapToObj(n -> "{\"name\": \"tool_%d\", \"description\": \"Handles topic%<d\"}".formatted(n))
            .collect(Collectors.joining(",", "[", "]"));

    @RegisterExtension
    static final TestGateway GATEWAY =
            new TestGateway("{\"limits\": {\"outputChars\": 2000}}", new FakeTools("many", MANY_TOOLS));

    @Test
    void aLargeCatalogueGivesAnOverviewAndWaysToNarrowDown() throws InterruptedException {
        assertThat(definitions("{}"))
                .contains("Narrow down", "up (6 tools): read add", "many (300 tools): tool_0")
                .hasSizeLessThanOrEqualTo(2000);
        assertThat(definitions("{\"servers\": [\"up\"]}"))
                .startsWith("declare namespace up {")
                .doesNotContain("many");
        assertThat(definitions("{\"query\": \"topic7\", \"limit\": 1}"))
                .contains("function tool_7(")
                .doesNotContain("tool_70");
        assertThat(definitions("{\"tools\": [\"up.send-mail\", \"up.ad\"]}"))
                .contains("function send_mail", "Did you mean up.add?");
        assertThat(definitions("{\"query\": \"handles\", \"limit\": 60}"))
                .contains("Did not fit")
                .hasSizeLessThanOrEqualTo(2000);
    }

    @Test
    void anAgentThatAsksAboutTablesIsToldOfCsv() throws InterruptedException {
        assertThat(definitions("{\"query\": \"read the orders and save them for Excel\", \"limit\": 1}"))
                .contains("declare namespace", "csv.stringify(rows)", "{spreadsheet: true}");
        assertThat(definitions("{\"tools\": [\"csv.parse\", \"csv.stringify\", \"up.add\"]}"))
                .contains("function add")
                .containsOnlyOnce("help(\"csv\")");
        assertThat(definitions("{\"tools\": [\"csv\"]}")).startsWith("// Every script has csv.parse");
        assertThat(definitions("{\"query\": \"read the orders\"}")).doesNotContain("csv");
    }

    @Test
    void aCutResultKeepsItsShapeAndIsWholeInResults() throws InterruptedException {
        String text = execute("{\"code\": \"({total: 5000, rows: Array.from({length: 5000}, (_, id) => ({id}))})\"}");
        JsonNode reply = Json.parse(text);
        assertThat(text).hasSizeBetween(1500, 2000);
        assertThat(reply.at("/result/total").intValue()).isEqualTo(5000);
        assertThat(reply.at("/result/rows")).allMatch(row -> row.path("id").isInt());
        assertThat(reply.at("/truncated/chars").intValue()).isEqualTo(58_913);
        assertThat(reply.at("/truncated/hint").stringValue()).contains("$results[0]");
        assertThat(execute("{\"code\": \"$results[0].rows.length\"}")).contains("\"result\":5000");
    }

    @Test
    void aFloodOfLogsLeavesTheResultAndTheLatestLines() throws InterruptedException {
        JsonNode reply = Json.parse(execute("{\"code\": \"for (let i = 0; i < 5000; i++) console.log(i); 'kept'\"}"));
        assertThat(reply.path("result").stringValue()).isEqualTo("kept");
        assertThat(reply.path("logs").valueStream().toList().getLast().stringValue())
                .isEqualTo("4999");
        assertThat(reply.at("/truncated/hint").stringValue()).contains("of 5000 logs");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                  | code is missing
            {"code": 5}                         | code must be a string
            {"code": " "}                       | the code is empty
            {"code": "1", "timeout_ms": 0}      | timeout_ms must be a whole number
            {"code": "1", "dryRun": true}       | did you mean dry_run?
            {"resume": "r_none"}                | no run r_none
            """)
    void badInputIsAReplyThatNamesIt(String arguments, String message) throws InterruptedException {
        AgentTools.Response response = GATEWAY.callTool("execute_code", arguments);
        assertThat(response.isError()).isTrue();
        assertThat(response.text()).contains("\"code\":\"INVALID_ARGUMENTS\"", message);
    }

    private static String definitions(String arguments) throws InterruptedException {
        return GATEWAY.callTool("get_tool_definitions", arguments).text();
    }

    private static String execute(String arguments) throws InterruptedException {
        return GATEWAY.callTool("execute_code", arguments).text();
    }
}
