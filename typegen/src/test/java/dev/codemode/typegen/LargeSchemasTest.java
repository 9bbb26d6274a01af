package dev.codemode.typegen;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.Server;
import dev.codemode.catalog.ServerName;
import dev.codemode.catalog.Tool;
import dev.codemode.catalog.ToolSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

class LargeSchemasTest {
    private static final int ROOM = 4000;
    private static final ServerName API = new ServerName("api", "api");
    private static final Pattern NAME = Pattern.compile("(?<![\\w\"])[A-Z]\\w+");

    @TempDir
    Path folder;

    @Test
    void aLongChainOfReferencesIsDeclaredToItsEnd() {
        ObjectNode schema = ref("t0");
        for (int i = 0; i < 5000; i++) {
            schema.withObjectProperty("$defs")
                    .putObject("t" + i)
                    .putObject("properties")
                    .set("next", ref("t" + (i + 1)));
        }
        schema.withObjectProperty("$defs").putObject("t5000").put("type", "string");

        assertThat(Declarations.of(server(tool("get", "", Json.object(), schema))))
                .contains("type T4999 = { next?: T5000 }", "type T5000 = string")
                .doesNotContain("unknown");
    }

    @Test
    void definitionsThatReferToEachOtherAppearOnceThoughEachToolRepeatsThem() {
        String schema = """
                {"$ref": "#/$defs/%s", "$defs": {
                  "A": {"properties": {"b": {"$ref": "#/$defs/B"}}},
                  "B": {"properties": {"a": {"$ref": "#/$defs/A"}, "c": {"$ref": "#/$defs/C"}}},
                  "C": {"type": "%s"}}}
                """;
        assertThat(Declarations.of(server(
                        tool("x", "", Json.object(), Json.parse(schema.formatted("A", "string"))),
                        tool("y", "", Json.object(), Json.parse(schema.formatted("B", "string"))),
                        tool("z", "", Json.object(), Json.parse(schema.formatted("A", "number"))))))
                .isEqualTo("""
                        declare namespace api {
                        function x(args?: object): Promise<A>
                        function y(args?: object): Promise<B>
                        function z(args?: object): Promise<A_2>
                        type C = string
                        type B = { a?: A; c?: C }
                        type A = { b?: B }
                        type C_2 = number
                        type B_2 = { a?: A_2; c?: C_2 }
                        type A_2 = { b?: B_2 }
                        }
                        """);
    }

    @Test
    void aSubtypeKeepsThePropertiesOfABaseThatListsIt() throws IOException {
        JsonNode schema = Json.parse("""
                {"properties": {"cat": {"$ref": "#/$defs/Cat"}, "pet": {"$ref": "#/$defs/Pet"}}, "$defs": {
                  "Pet": {"required": ["name"], "properties": {"name": {"type": "string"}},
                          "oneOf": [{"$ref": "#/$defs/Cat"}, {"$ref": "#/$defs/Dog"}]},
                  "Cat": {"allOf": [{"$ref": "#/$defs/Pet"}, {"properties": {"lives": {"type": "number"}}}]},
                  "Dog": {"allOf": [{"$ref": "#/$defs/Pet"}, {"properties": {"barks": {"type": "boolean"}}}]}}}
                """);
        assertThat(Tsc.errors(folder, Declarations.of(server(tool("add", "", schema, null))) + """
                        api.add({ cat: { name: "Tom", lives: 9 }, pet: { name: "Rex", barks: true } })
                        api.add({ cat: { lives: 9 } })
                        """))
                .singleElement()
                .asString()
                .contains("error TS2322");
    }

    @Test
    void aShortToolIsNotAbridged() {
        Server server = server(tool(
                "get", "Get <b>it</b>", Json.parse("{\"properties\": {\"id\": {\"description\": \"Its id\"}}}"), null));
        assertThat(new ShortDeclarations(false).of(server, _ -> ROOM)).isEqualTo(Declarations.of(server));
    }

    @Test
    void aLongToolKeepsItsArgumentsAndTheTopOfItsResult() {
        ObjectNode output = ref("issue");
        ObjectNode definitions = output.putObject("$defs");
        definitions.set("user", object(200, "user_field", "What it is"));
        definitions.set("issue", object(20, "issue_field", "What it is"));
        definitions.withObject("/issue/properties").set("author", ref("user"));
        ObjectNode input = Json.object();
        input.putObject("properties")
                .set(
                        "body",
                        object(
                                30,
                                "field",
                                "See [the guide](https://example.com/guide). " + "More words. ".repeat(40)));

        String text =
                new ShortDeclarations(false).of(server(tool("create", "Create an issue", input, output)), _ -> ROOM);

        assertThat(text)
                .hasSizeLessThan(ROOM)
                .contains("/** Create an issue */", "field29?: ", "/** See the guide. More words")
                .contains("Promise<Issue>", "issue_field19?: string", "author?: User", "tools: [\"api.User\"]")
                .doesNotContain("user_field");
    }

    /** So nothing is lost by abridging: asking for each name in turn reaches every field. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void anyToolFitsAndEachNameInItCanBeAskedFor(int seed) {
        RandomSchemas schemas = new RandomSchemas(new Random(seed));
        Server server = server(tool("op", "Some words. ".repeat(seed * 60), schemas.next(), schemas.next()));
        String declared = new ShortDeclarations(false).of(server, _ -> ROOM);
        assertThat(declared).hasSizeLessThan(ROOM);

        StringBuilder seen = new StringBuilder();
        Set<String> asked = new HashSet<>(Set.of("Promise", "Record"));
        for (Deque<String> open = new ArrayDeque<>(List.of(declared)); !open.isEmpty(); ) {
            String text = open.remove().replaceAll("(?s)/\\*.*?\\*/|//[^\\n]*", "");
            seen.append(text);
            NAME.matcher(text)
                    .results()
                    .map(MatchResult::group)
                    .filter(name -> !text.contains("type " + name + " =") && asked.add(name))
                    .forEach(name -> open.add(ShortDeclarations.ofType(server, name, ROOM)
                            .orElseThrow(() -> new AssertionError(name + " cannot be asked for"))));
        }
        assertThat(fieldsIn(seen.toString())).containsAll(fieldsIn(Declarations.of(server)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void whatWasDeclaredBeforeDoesNotChangeADeclaration(int seed) {
        RandomSchemas schemas = new RandomSchemas(new Random(seed));
        JsonNode shared = schemas.next();
        Server server = server(tool("a", "", schemas.next(), shared), tool("b", "", schemas.next(), shared));
        ShortDeclarations reused = new ShortDeclarations(false);

        for (int room : List.of(ROOM, ROOM / 2, ROOM)) {
            for (Server selection :
                    List.of(server.only(tool -> tool.identifier().equals("b")), server)) {
                assertThat(reused.of(selection, _ -> room))
                        .isEqualTo(new ShortDeclarations(false).of(selection, _ -> room));
            }
        }
    }

    @Test
    void aMistakeInALongToolShowsOnlyItsPart() {
        ObjectNode input = Json.object();
        input.putObject("properties").set("body", object(60, "field", "A long note on this field of the body"));
        input.withObject("/properties/body/properties").set("labels", Json.parse("""
                {"description": "Its labels", "items": {"properties": {"color": {"enum": ["red", "blue"]}}}}"""));
        NamedTool tool = server(tool("create", "", input, null)).tools().getFirst();

        assertThat(ShortDeclarations.ofMistakes(
                        tool, List.of(List.of("body", "labels", "0", "colour"), List.of("body", "field7"))))
                .startsWith("""
                        args.body.labels[0]: { color?: "red"|"blue" }
                        /** A long note on this field of the body */
                        args.body.field7: string
                        // get_tool_definitions {tools: ["api.create"]}""");
    }

    private static Set<String> fieldsIn(String declarations) {
        return Pattern.compile("\\b[fv]\\d+\\b")
                .matcher(declarations)
                .results()
                .map(MatchResult::group)
                .collect(toSet());
    }

    /** Each field and each value of an enumeration has a name of its own. */
    private static final class RandomSchemas {
        private static final int DEFINITIONS = 4;
        private final Random random;
        private int count;

        RandomSchemas(Random random) {
            this.random = random;
        }

        JsonNode next() {
            ObjectNode root = shape(3);
            for (int i = 0; i < DEFINITIONS; i++) {
                root.withObjectProperty("$defs").set("def" + i, any(2));
            }
            return root;
        }

        private ObjectNode any(int depth) {
            ObjectNode schema = Json.object();
            switch (random.nextInt(depth > 0 ? 12 : 5)) {
                case 0 -> schema = ref("def" + random.nextInt(DEFINITIONS));
                case 1 -> {
                    ArrayNode values = schema.putArray("enum");
                    IntStream.rangeClosed(0, random.nextInt(40)).forEach(_ -> values.add("v" + count++));
                }
                case 5 -> schema.set("items", any(depth - 1));
                case 6 -> schema.set("additionalProperties", any(depth - 1));
                case 7 -> schema.putArray("anyOf").add(any(depth - 1)).add(any(depth - 1));
                case 8 -> schema.putArray("allOf").add(shape(depth)).add(shape(depth));
                case 9 -> schema = shape(depth).put("nullable", true);
                default -> schema.put("type", "string");
            }
            return schema.put("description", "Word ".repeat(random.nextInt(30)));
        }

        private ObjectNode shape(int depth) {
            ObjectNode schema = Json.object();
            for (int left = random.nextInt(8) == 0 ? 40 : 1 + random.nextInt(6); left > 0; left--) {
                schema.withObjectProperty("properties").set("f" + count++, any(depth - 1));
            }
            return schema;
        }
    }

    private static ObjectNode object(int fields, String prefix, String description) {
        ObjectNode schema = Json.object();
        for (int i = 0; i < fields; i++) {
            schema.withObjectProperty("properties")
                    .putObject(prefix + i)
                    .put("type", "string")
                    .put("description", i == 7 ? description : description + " " + i);
        }
        return schema;
    }

    private static ObjectNode ref(String name) {
        return Json.object().put("$ref", "#/$defs/" + name);
    }

    private static Tool tool(String name, String description, JsonNode input, @Nullable JsonNode output) {
        return new Tool(name, description, input, output, Tool.Traits.UNMARKED);
    }

    private static Server server(Tool... tools) {
        return Server.of(API, new ToolSource.Listing("", List.of(tools)));
    }
}
