package dev.codemode.typegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeclarationsTest {
    private static final String TOOLS = """
            [{"name": "list-rows", "description": "Match src/**/a.txt\\n\\nThen stop.", "annotations": {"readOnlyHint": true},
              "inputSchema": {"type": "object", "required": ["size"], "properties": {
                "size": {"type": "array", "items": {"enum": ["s", "m"]}, "description": "Sizes"},
                "per-page": {"type": "integer", "default": 30}}},
              "outputSchema": {"$ref": "#/$defs/Gone"}},
             {"name": "delete", "annotations": {"destructiveHint": true},
              "inputSchema": {"type": "object", "properties": {"node": {"$ref": "#/$defs/node"}},
                "$defs": {"node": {"properties": {"children": {"items": {"$ref": "#/$defs/node"}}}}}},
              "outputSchema": {"x-fastmcp-wrap-result": true, "properties": {"result": {"type": "number"}}}},
             {"name": "3d.render", "inputSchema": {"type": "object", "properties": {}}}]
            """;

    @TempDir
    Path folder;

    @Test
    void aServerIsOneNamespace() {
        assertThat(declare("my shop", "Be kind. */", TOOLS)).isEqualTo("""
                /** Be kind. *\\/ */
                declare namespace my_shop {
                  /** Match src/**\\/a.txt
                  Then stop. @readonly */
                  function list_rows(args: {
                    /** Sizes */
                    size: ("s" | "m")[]
                    /** (default 30) */
                    "per-page"?: number
                  }): Promise<unknown>
                  /** @destructive */
                  function delete_(args?: { node?: Node }): Promise<number>
                  function _3d_render(args?: {}): Promise<any>
                  type Node = { children?: Node[] }
                }
                """);
    }

    @Test
    void theCompilerAcceptsRightCallsAndRejectsWrongOnes() throws IOException {
        String declarations = declare("shop", "*/", TOOLS) + declare("Math", "", TOOLS);
        assertThat(Tsc.errors(folder, declarations + """
                shop.list_rows({ size: ["s"] })
                tools.Math.delete_({ node: { children: [{}] } }).then(count => count + 1)
                """)).isEmpty();
        assertThat(Tsc.errors(folder, declarations + """
                shop.list_rows({ size: ["xl"] })
                shop.list_rows({})
                """)).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", textBlock = """
            {"type":["string","null"]} ==> string | null
            {"type":"array","items":{"type":"string","nullable":true}} ==> (string | null)[]
            {"const":"a\\"b"} ==> "a\\"b"
            {"oneOf":[{"type":"number"},{"type":"integer"},false]} ==> number
            {"allOf":[{"properties":{"a":{}}},{"anyOf":[{"type":"null"},{"type":"object"}]}]} ==> { a?: unknown } & (null | Record<string, unknown>)
            {"type":"object","additionalProperties":{"type":"number"}} ==> Record<string, number>
            {"prefixItems":[{"type":"string"},{"type":"number"}],"minItems":1} ==> [string, number?]
            {"type":"array","items":[{"type":"string"}],"additionalItems":{"type":"null"}} ==> [string, ...null[]]
            {"type":"nonsense"} ==> unknown
            """)
    void eachKeywordHasItsType(String schema, String type) {
        String tools = "[{\"name\":\"t\",\"outputSchema\":" + schema + "}]";
        assertThat(declare("s", "", tools))
                .isEqualTo("declare namespace s {\n  function t(args?: unknown): Promise<" + type + ">\n}\n");
    }

    static String declare(String server, String instructions, String toolsJson) {
        List<Tool> tools =
                Json.parse(toolsJson).valueStream().map(Tool::fromMcp).toList();
        return Declarations.of(Server.of(
                ServerName.allocate(List.of(server)).getFirst(), new ToolSource.Listing(instructions, tools)));
    }
}
