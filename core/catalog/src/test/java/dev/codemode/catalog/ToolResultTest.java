package dev.codemode.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolResultTest {
    private static final Tool PLAIN = Tool.fromMcp(Json.parse("{\"name\":\"t\"}"));

    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", textBlock = """
            {"content":[{"type":"text","text":"[4,5]"}]} ==> [4,5]
            {"content":[{"type":"text","text":"45"}]} ==> "45"
            {"content":[{"type":"text","text":"[4] and more"}]} ==> "[4] and more"
            {"content":[{"type":"text","text":"[4][5]"}]} ==> "[4][5]"
            {"content":[{"type":"text","text":"[\\"\\\\x\\"]"}]} ==> "[\\"\\\\x\\"]"
            {"content":[{"type":"image","data":"AA=="}]} ==> {"type":"image","data":"AA=="}
            {"content":[{"type":"text","text":"a"},{"type":"text","text":"{}"}]} ==> ["a",{}]
            {"content":[]} ==> null
            {"content":[{"type":"text","text":"a"}],"structuredContent":{"result":[4]}} ==> {"result":[4]}
            {"structuredContent":{"id":1234567890123456789012,"f":0.1000000000000000055}} ==> {"id":1234567890123456789012,"f":0.1000000000000000055}
            """)
    void aCallResolvesToTheValueInItsResult(String raw, String value) {
        assertThat(new ToolResult(Json.parse(raw)).valueJson(PLAIN)).isEqualTo(value);
    }

    @Test
    void aResultIsUnboxedWhenItsSchemaSaysSo() {
        Tool boxing = Tool.fromMcp(Json.parse("{\"name\":\"t\",\"outputSchema\":{\"x-fastmcp-wrap-result\":true}}"));
        assertThat(new ToolResult(Json.parse("{\"structuredContent\":{\"result\":[4]}}")).valueJson(boxing))
                .isEqualTo("[4]");
    }

    @Test
    void halfASurrogatePairSurvivesWriting() {
        assertThat(Json.write(Json.string("\ud83d\ude00\ud83d"))).isEqualTo("\"\ud83d\ude00\\ud83d\"");
    }
}
