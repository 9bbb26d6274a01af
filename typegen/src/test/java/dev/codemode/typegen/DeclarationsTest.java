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
                 size: ("s"|"m")[]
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
            {"type":["string","null"]} ==> string|null
            {"type":"array","items":{"type":"string","nullable":true}} ==> (string|null)[]
            {"const":"a\\"b"} ==> "a\\"b"
            {"oneOf":[{"type":"number"},{"type":"integer"},false]} ==> number
            {"allOf":[{"properties":{"a":{}}},{"anyOf":[{"type":"null"},{"type":"object"}]}]} ==> { a?: unknown } & (null|Record<string, unknown>)
            {"type":"object","additionalProperties":{"type":"number"}} ==> Record<string, number>
            {"prefixItems":[{"type":"string"},{"type":"number"}],"minItems":1} ==> [string, number?]
            {"type":"array","items":[{"type":"string"}],"additionalItems":{"type":"null"}} ==> [string, ...null[]]
            {"properties":{"a":{"type":"null"}},"anyOf":[{"required":["a"]},{"required":["b"]}]} ==> { a?: null } & ({ a: unknown }|{ b: unknown })
            {"type":"object","patternProperties":{"^x":{"type":"boolean"}}} ==> Record<string, boolean>
            {"type":"nonsense"} ==> unknown
            """)
    void eachKeywordHasItsType(String schema, String type) {
        String tools = "[{\"name\":\"t\",\"outputSchema\":" + schema + "}]";
        assertThat(declare("s", "", tools))
                .isEqualTo("declare namespace s {\nfunction t(args?: object): Promise<" + type + ">\n}\n");
    }

    @Test
    void whatATypeCannotSayIsInTheCommentOnce() {
        assertThat(declare("s", "", """
                [{"name": "t", "inputSchema": {"properties": {
                  "a": {"type": "integer", "description": "Size (default: 5)", "default": 5, "minimum": 1, "maximum": 9},
                  "b": {"type": "number", "minimum": 0, "exclusiveMinimum": true, "maximum": 9007199254740991},
                  "c": {"maxItems": 3, "items": {"type": "string", "format": "uri", "description": "A link"}}}}}]
                """))
                .containsSubsequence(
                        "/** Size (default: 5) (1..9) */", "/** (>0) */", "/** A link (max 3 items, uri) */");
    }

    @Test
    void aDefinitionThatEachToolRepeatsAppearsOnce() {
        String tool = """
                {"name": "%s", "inputSchema": {"properties": {"n": {"$ref": "#/definitions/Node"}}, "definitions": {
                  "Node": {"properties": {"next": {"$ref": "#/definitions/Node"}, "v": {"$ref": "#v"}}},
                  "V": {"$anchor": "v", "type": "%s"}}}}
                """;
        String declarations = declare(
                "s",
                "",
                "[" + tool.formatted("a", "string") + "," + tool.formatted("b", "string") + ","
                        + tool.formatted("c", "null") + "]");
        assertThat(declarations).isEqualTo("""
                declare namespace s {
                function a(args?: { n?: Node }): Promise<any>
                function b(args?: { n?: Node }): Promise<any>
                function c(args?: { n?: Node_2 }): Promise<any>
                type V = string
                type Node = { next?: Node; v?: V }
                type V_2 = null
                type Node_2 = { next?: Node_2; v?: V_2 }
                }
                """);
    }

    @Test
    void aNoteOnManyParametersStandsOnceAndStaysWithAToolAlone() throws IOException {
        String tool = """
                {"name": "%s", "inputSchema": {"properties": {
                  "order_id": {"type": "string", "description": "The id of an order, with its # sign */"},
                  "%s": {"type": "string", "description": "A day in the shop's time zone, written as 2024-01-31"},
                  "n": {"type": "number", "description": "Count"}}}}
                """;
        String first = tool.formatted("a", "start_date");
        String declarations = declare(
                "s", "", "[%s, %s, %s]".formatted(first, tool.formatted("b", "endDate"), tool.formatted("c", "date")));
        assertThat(declarations).startsWith("""
                        declare namespace s {
                        function a(args?: {
                         order_id?: OrderId
                         start_date?: DateArg
                         /** Count */
                         n?: number
                        }): Promise<any>
                        """).endsWith("""
                        /** The id of an order, with its # sign *\\/ */
                        type OrderId = string
                        /** A day in the shop's time zone, written as 2024-01-31 */
                        type DateArg = string
                        }
                        """);
        assertThat(Tsc.errors(folder, declarations + "s.b({order_id: '#1'})\ns.c({date: 1})"))
                .hasSize(1);
        assertThat(declare("s", "", "[" + first + "]"))
                .contains("with its # sign *\\/ */\n order_id?: string")
                .doesNotContain("type ");
    }

    @Test
    void anObjectThatSchemasRepeatIsNamed() {
        String schema = """
                {"properties": {"entities": {"items": {"properties": {
                  "name": {"type": "string", "description": "The name of the entity"}, "size": {"type": "number"}}}}}}
                """;
        assertThat(declare(
                        "s", "", "[{\"name\": \"put\", \"inputSchema\": %s, \"outputSchema\": %<s}]".formatted(schema)))
                .isEqualTo("""
                        declare namespace s {
                        function put(args?: { entities?: Entity[] }): Promise<{ entities?: Entity[] }>
                        type Entity = {
                         /** The name of the entity */
                         name?: string
                         size?: number
                        }
                        }
                        """);
    }

    @Test
    void theTypeFileStandsAloneWhateverTheNames() throws IOException {
        String cyclic = """
                [{"name": "get-x", "inputSchema": {"properties": {"a": {"$ref": "#/$defs/Promise"}, "b": {"$ref": "#/$defs/j"}, "new": {}},
                  "$defs": {"Promise": {"anyOf": [{"$ref": "#/$defs/Promise"}, {"type": "null"}]},
                            "j": {"type": ["object", "string"], "additionalProperties": {"$ref": "#/$defs/j"}}}}}]
                """;
        List<Server> servers = List.of(
                server("shop", "", TOOLS),
                server("JSON", "", cyclic),
                server("crypto", "", cyclic),
                server("URL", "", cyclic),
                server("class", "", cyclic),
                server("my shop", "", cyclic),
                server("tools", "", cyclic),
                server("empty", "", "[]"));
        String file = TypeFile.of(servers, List.of(new ServerName("down", "down")));
        assertThat(Tsc.errors(folder, file + """
                tools.JSON.get_x({ b: { c: "d" } }); tools["my shop"]["get-x"](); class_.get_x(); crypto.get_x.raw({}); down.any()
                setTimeout(() => console.log(args.a, $results[0], searchTools("x")[0].path, new TextEncoder().encode("")), 1)
                """)).isEmpty();
        assertThat(Tsc.errors(
                        folder, file + "shop.list_rows({ size: 1 })\ntools.shop.delete_({ nod: {} })\nshop.nope()"))
                .hasSize(3);
    }

    static String declare(String server, String instructions, String toolsJson) {
        return Declarations.of(server(server, instructions, toolsJson));
    }

    private static Server server(String server, String instructions, String toolsJson) {
        List<Tool> tools =
                Json.parse(toolsJson).valueStream().map(Tool::fromMcp).toList();
        return Server.of(ServerName.allocate(List.of(server)).getFirst(), new ToolSource.Listing(instructions, tools));
    }
}
