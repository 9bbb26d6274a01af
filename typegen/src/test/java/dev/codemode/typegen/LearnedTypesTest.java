package dev.codemode.typegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class LearnedTypesTest {
    /** By tool, the results that it gave. */
    private static final String SHOP = """
            {get_order: [{order_id: 'a', status: 'pending', paid: 1, note: null, address: {street: 'x', zip: 'y'}}, 'Gone'],
             cancel_pending_order: [{order_id: 'b', status: 'cancelled', paid: 1, note: 'n', address: {street: 'x', zip: 'y'}, refund: 2}],
             search: [{total: 1, results: [{order_id: 'c', status: 'shipped', paid: 1, note: null, address: null}]}],
             get_user_details: [{email: 'e', age: 3, home: {street: 'x', zip: 'y'}, left: null}],
             find_user_by_email: [{email: 'e', age: 3, home: {street: 'x', zip: 'y'}, left: null}, null]}
            """;

    @TempDir
    Path folder;

    @Test
    void aKindOfObjectIsNamedOnceAndMergedFromAllItsPlaces() throws IOException {
        String declarations = Declarations.of(learn(SHOP));
        assertThat(declarations).isEqualTo("""
                declare namespace s {
                // Each result type: @returns as observed
                function get_order(args?: object): Promise<Order|string>
                function cancel_pending_order(args?: object): Promise<Order>
                function search(args?: object): Promise<{ total: number; results: Order[] }>
                function get_user_details(args?: object): Promise<User>
                function find_user_by_email(args?: object): Promise<User|null>
                type Address = { street: string; zip: string }
                type Order = { order_id: string; status: "cancelled"|"pending"|"shipped"|(string & {}); paid: number; note: null|string; address: Address|null; refund?: number }
                type User = { email: string; age: number; home: Address; left: unknown }
                }
                """);
        assertThat(Tsc.errors(folder, declarations + """
                s.search().then(page => page.results[0].status === "never seen")
                s.search().then(page => page.results[0].email)
                """))
                .singleElement()
                .asString()
                .contains("'email'");
    }

    @Test
    void aToolAloneHasTheMergedTypeAndNoOther() {
        assertThat(Declarations.of(learn(SHOP).tools().getFirst()))
                .contains("@returns as observed", "refund?: number", "type Address")
                .doesNotContain("User");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{get_user: [{id: 1, name: 'a'}], get_team: [{id: 1, name: 'a'}]}",
                "{get_user: [{id: 1, name: 'a', created_at: 'x', age: 1}], get_team: [{id: 1, name: 'a', created_at: 'x', size: 1}]}",
                "{get_shop: [{shop_id: 1, city: 'a', phone: 'b', open: true}], get_depot: [{depot_id: 1, city: 'a', phone: 'b', open: true}]}",
                "{list_products: [[{product_id: 1, name: 'a'}]], get_product: [{product_id: 1, name: 'a', price: 2}]}",
                "{a: [{page: 1, next: 'x', data: [{email: 'e', age: 1}]}], b: [{page: 1, next: 'x', data: [{sku: 'e', price: 1}]}]}",
                "{a: [{line: {name: 'n', sku: 's', price: 1, color: 'c', qty: 1}, variant: {sku: 's', price: 1, color: 'c', stock: 1}}]}"
            })
    void differentKindsStayApart(String results) {
        assertThat(Declarations.of(learn(results))).doesNotContain("\ntype ", "?: number");
    }

    @Test
    void kindsMayHoldThemselvesAndHaveAnyName() throws IOException {
        String declarations = Declarations.of(learn("""
                {get_comment: [{body: 'a', likes: 1, replies: [{body: 'b', likes: 2, replies: []}]}],
                 get_record: [{size: 1, owner: 'a'}], put_record: [{size: 1, owner: 'a'}], counts: [{'1': 1}],
                 get_promise: [{due: 1, to: 'a'}], put_promise: [{due: 1, to: 'a'}],
                 '取': [{x: 1, y: 'a'}], '*/': [{x: 1, y: 'a'}]}
                """));
        assertThat(declarations)
                .contains("type Comment = { body: string; likes: number; replies: Comment[] }")
                .containsOnlyOnce("type Record_2");
        assertThat(Tsc.errors(folder, declarations)).isEmpty();
    }

    /** Each row has a tool's results, and the values that are kept of them. */
    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", quoteCharacter = '~', textBlock = """
            [{status: 'pending (item modified)'}, {status: 'In Progress'}] ==> "In Progress"|"pending (item modified)"
            [[{paymentType: 'CREDIT_CARD'}, {paymentType: null}]] ==> "CREDIT_CARD"
            [{state: 'unverified'}, {state: 'denied'}] ==> "denied"|"unverified"
            [{byId: {u1: {role: 'admin'}}}] ==> "admin"
            [{type: 'alice'}, {type: 'assigned_to_bob'}, {type: 'user'}] ==> "user"
            """)
    void commonWordsInCategoryFieldsAreAnOpenUnion(String results, String values) {
        assertThat(Declarations.of(learn("{t: " + results + "}")))
                .containsPattern("[ |]\\Q" + values + "|(string & {})");
        assertThat(Json.write(shape("t", parse(results)))).doesNotContain("alice", "bob");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{t: [{name: 'open', title: 'done', password: 'admin'}]}",
                "{t: [{status: 'Ann Lee'}, {type: 'hunter'}, {kind: 'ann@example.org'}, {level: 'user_1042'}]}",
                "{t: [{status: 'away'}, {status: 'Back at 5, call me!'}, {status: 'busy'}]}",
                "{t: [{city: 'Tulsa', state: 'OK'}]}",
                "{t: [{marital_status: 'single'}]}",
                "{t: [{diagnosis: 'x', status: 'active'}]}",
                "{t: [{allergies: [{severity: 'severe'}], n: 1}]}",
                "{get_patient: [{status: 'critical'}]}",
                "{t: [[{type: 'bug'}, {type: 'task'}, {type: 'epic'}, {type: 'story'}, {type: 'chore'}, {type: 'file'}, {type: 'link'},"
                        + "{type: 'note'}, {type: 'page'}, {type: 'post'}, {type: 'row'}, {type: 'rule'}, {type: 'tag'}]]}"
            })
    void whatCouldBeDataIsNotEvenStored(String resultsByTool) {
        parse(resultsByTool)
                .forEachEntry((tool, results) -> assertThat(Json.write(shape(tool, results)))
                        .doesNotContain(
                                strings(results).map(Json::quote).toList().toArray(String[]::new)));
    }

    @Test
    void plainShapesHaveNoValues() {
        JsonNode value = parse("{status: 'open', n: 1}");
        assertThat(Shapes.withoutValues(Shapes.withValues("t", value, "witness")))
                .isEqualTo(Shapes.of(value));
        assertThat(Json.write(Shapes.merge(Shapes.of(value), Shapes.of(parse("{status: 'closed'}")))))
                .doesNotContain("open", "closed");
    }

    @Test
    void typesThatWouldOutgrowThePlainSchemasAreLeftToToolsAlone() {
        ObjectNode results = Json.object();
        for (int tool = 0; tool < 200; tool++) {
            ObjectNode result = results.putArray("t" + tool).addObject().put("id", "x");
            for (int field = 0; field < 20; field++) {
                result.put("f%d_%c".formatted(tool, 'a' + field), 1);
            }
        }
        String input = """
                {"type": "object", "required": ["id", "size"], "additionalProperties": false,
                 "properties": {"id": {"type": "string"}, "size": {"type": "integer"}}}
                """;
        Server server = learn(results, Json.parse(input));
        String plain = Json.write(IntStream.range(0, 200)
                .mapToObj(n -> Json.object().put("name", "t" + n).set("inputSchema", Json.parse(input)))
                .toList());
        String declarations = Declarations.of(server);
        assertThat(declarations).contains("f0_a: number", "@returns left out").doesNotContain("f199_a");
        assertThat(Text.estimateTokens(declarations)).isLessThan(Text.estimateTokens(plain));
        assertThat(Declarations.of(server.tools().getLast())).contains("f199_a: number");
    }

    private static Server learn(String resultsByTool) {
        return learn(parse(resultsByTool), Json.object());
    }

    private static Server learn(JsonNode resultsByTool, JsonNode input) {
        Map<String, JsonNode> shapes = new LinkedHashMap<>();
        resultsByTool.forEachEntry((tool, results) -> shapes.put(tool, shape(tool, results)));
        LearnedTypes types = new LearnedTypes(shapes, (_, _) -> true);
        List<Tool> tools = shapes.keySet().stream()
                .map(name -> new Tool(name, "", input, null, Tool.Traits.UNMARKED)
                        .withObservedResult(types.schemaOf(name).orElseThrow()))
                .toList();
        return Server.of(new ServerName("s", "s"), new ToolSource.Listing("", tools));
    }

    private static JsonNode shape(String tool, JsonNode results) {
        return results.valueStream()
                .map(result -> Shapes.withValues(tool, result, "witness"))
                .reduce(Shapes::merge)
                .orElseThrow();
    }

    private static Stream<String> strings(JsonNode value) {
        return value.isString()
                ? Stream.of(value.stringValue())
                : value.valueStream().flatMap(LearnedTypesTest::strings);
    }

    /** Reads JSON with bare keys and single quotes. */
    private static JsonNode parse(String text) {
        return Json.parse(text.replaceAll("(\\w+): ", "'$1': ").replace('\'', '"'));
    }
}
