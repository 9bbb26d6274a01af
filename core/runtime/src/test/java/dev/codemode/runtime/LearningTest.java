package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.knuddels.jtokkit.Encodings;
import com.knuddels.jtokkit.api.EncodingType;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.Tool;
import dev.codemode.runtime.internal.calls.ArgumentValidator;
import dev.codemode.typegen.Examples;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@Tag("stored")
@Tag("slow")
class LearningTest {
    private static final String MANY_TOOLS = IntStream.range(0, 30)
            .mapToObj(n -> "{\"name\": \"t" + n + "\"}")
            .collect(Collectors.joining(",", "[", "]"));

    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("{}");

    @Test
    void resultTypesAreLearnedMergedAndKeptOutOfTheToolList() throws InterruptedException {
        List<AgentTools.Definition> listed = GATEWAY.codemode().agentTools().definitions();
        GATEWAY.run("up.put({title: 'Quarterly plan', byUser: {ann: 1, bob: 2}})");
        GATEWAY.run("up.put({title: null})");
        GATEWAY.restart();
        assertThat(definitions("{\"tools\": [\"up.put\"]}"))
                .contains(
                        "@returns as observed",
                        "Promise<{ title: null|string; byUser?: Record<string, number>; serial: number }>");
        assertThat(GATEWAY.codemode().agentTools().definitions()).isEqualTo(listed);
    }

    @Test
    void toolsThatRunsUsedTogetherAreSuggested() throws InterruptedException {
        GATEWAY.run("await up.send_mail(); await up.drop()");
        assertThat(definitions("{\"query\": \"email\", \"limit\": 1}"))
                .contains("function send_mail")
                .endsWith("with these: up.drop\n");
        assertThat(GATEWAY.result("searchTools('email')[0].related")).isEqualTo("[\"up.drop\"]");
    }

    @Test
    void theToolListStaysSmallAndDeclaresACatalogueOnlyIfItFits() throws InterruptedException {
        assertThat(listedText(GATEWAY)).contains("function add(args: { a: number })");
        FakeTools[] servers = IntStream.range(0, 200)
                .mapToObj(n -> new FakeTools("server-" + n + "-x7q", MANY_TOOLS))
                .toArray(FakeTools[]::new);
        try (TestGateway large = new TestGateway("{}", servers)) {
            assertThat(listedText(large)).contains("Look tools up", " more.").doesNotContain("function");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"type\":\"string\",\"pattern\":\"^[A-Z]{2}-\\\\d+$\"}",
                "{\"type\":\"string\",\"minLength\":12}",
                "{\"type\":\"string\",\"minLength\":600}",
                "{\"type\":\"string\",\"pattern\":\"^[0-9]{1,1024}$\",\"default\":\"none\"}",
                "{\"type\":\"integer\",\"minimum\":1,\"default\":0}",
                "{\"type\":\"string\",\"enum\":[null,\"a\"]}",
                "{\"type\":\"integer\",\"exclusiveMinimum\":10,\"multipleOf\":4,\"default\":null}",
                "{\"type\":\"number\",\"exclusiveMinimum\":0,\"maximum\":0.5}",
                "{\"type\":\"array\",\"minItems\":2,\"uniqueItems\":true,\"items\":{\"enum\":[\"a\",\"b\"]}}",
                "{\"prefixItems\":[{\"type\":\"boolean\"},{\"const\":3}],\"type\":\"array\"}",
                "{\"anyOf\":[{\"type\":\"null\"},{\"$ref\":\"#/$defs/tree\"}]}",
                "{\"allOf\":[{\"required\":[\"a\"]},{\"properties\":{\"a\":{\"type\":\"number\"}}}]}"
            })
    void anExampleIsAValidCall(String property) {
        JsonNode schema = Json.parse("""
                {"type": "object", "required": ["p"], "properties": {"p": %s, "optional": {}},
                 "$defs": {"tree": {"type": "object", "required": ["kids"], "properties": {"kids": {"type": "array", "items": {"$ref": "#/$defs/tree"}}}}}}
                """.formatted(property));
        JsonNode example = Examples.of(schema);
        assertThat(example.propertyNames()).containsExactly("p");
        assertThat(new ArgumentValidator().problems(new Tool("t", "", schema, null, Tool.Traits.UNMARKED), example))
                .isEmpty();
    }

    @Test
    void examplesAreShownWhenAskedFor() throws InterruptedException {
        assertThat(definitions("{\"tools\": [\"up.add\"], \"include_examples\": true}"))
                .contains("@example await up.add({\"a\":1})");
    }

    private static String listedText(TestGateway gateway) throws InterruptedException {
        String text = Json.write(gateway.codemode().agentTools().definitions().stream()
                .map(AgentTools.Definition::toMcp)
                .toList());
        int tokens = Encodings.newLazyEncodingRegistry()
                .getEncoding(EncodingType.O200K_BASE)
                .countTokensOrdinary(text);
        assertThat(tokens).isLessThan(650).isLessThanOrEqualTo(Text.estimateTokens(text));
        return text;
    }

    private static String definitions(String arguments) throws InterruptedException {
        return GATEWAY.callTool("get_tool_definitions", arguments).text();
    }
}
