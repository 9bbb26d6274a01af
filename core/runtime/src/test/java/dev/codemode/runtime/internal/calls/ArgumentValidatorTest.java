package dev.codemode.runtime.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArgumentValidatorTest {
    private final ArgumentValidator validator = new ArgumentValidator();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"properties\":{\"a\":{\"type\":\"strng\"}}}",
                "{\"properties\":{\"a\":{\"type\":\"number\",\"required\":true}}}",
                "{\"properties\":{\"a\":{\"$ref\":\"#/$defs/Gone\"}}}",
                "{\"properties\":{\"a\":{\"$ref\":\"other.json\"}}}",
                "{\"properties\":{\"a\":{\"pattern\":\"(\"}}}",
                "{\"properties\":{\"a\":{\"pattern\":\"^(.*a){30}$\"}}}",
                "{\"properties\":{\"a\":{\"format\":\"uuid\"}}}",
                "{\"properties\":{\"n\":{\"type\":\"string\",\"nullable\":true}}}",
                "{\"$ref\":\"#\"}",
                "{\"properties\":{\"a\":{\"enum\":[]}}}",
                "{\"$schema\":\"urn:unknown\",\"type\":7}"
            })
    void aSchemaThatIsAtFaultBlocksNothing(String schema) {
        assertThat(problems(schema, "{\"n\":null,\"a\":\"" + "a".repeat(60) + "!\"}"))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://json-schema.org/draft-04/schema#",
                "http://json-schema.org/draft-07/schema#",
                "https://json-schema.org/draft/2020-12/schema"
            })
    void eachDialectIsChecked(String dialect) {
        String schema = "{\"$schema\":\"" + dialect + "\",\"properties\":{\"a\":{\"items\":{\"enum\":[\"s\"]}}}}";
        assertThat(problems(schema, "{\"a\":[\"s\",\"x\"]}"))
                .singleElement()
                .asString()
                .startsWith("a[1]: ");
    }

    @Test
    void aValueMayMatchSeveralOfAOneOfButNotNone() {
        String schema = """
                {"properties": {"pet": {"discriminator": {"propertyName": "kind"}, "oneOf": [
                    {"type": "object", "properties": {"kind": {"type": "string"}, "lives": {"type": "number"}}},
                    {"type": "object", "properties": {"kind": {"type": "string"}, "barks": {"type": "boolean"}}}]},
                  "cat": {"$ref": "#/properties/pet/oneOf/0"},
                  "n": {"not": {"oneOf": [{"minimum": 0}, {"maximum": 9}]}}}}
                """;
        assertThat(problems(schema, "{\"pet\": {\"kind\": \"cat\"}, \"n\": 5}")).isEmpty();
        assertThat(problems(schema, "{\"pet\": {\"kind\": 1}}"))
                .containsExactly("pet.kind: integer found, string expected");
        assertThat(problems(schema, "{\"cat\": {\"lives\": true}}")).hasSize(1);
    }

    @Test
    void anObjectWithAWrongFieldIsNotBlamedForNotBeingNull() {
        String schema = """
                {"properties": {"a": {"anyOf": [{"type": "object", "required": ["b"]}, {"type": "null"}]}}}""";
        assertThat(problems(schema, "{\"a\": {}}")).containsExactly("a: required property 'b' not found");
        assertThat(problems(schema, "{\"a\": 1}")).hasSize(2);
    }

    private List<String> problems(String schema, String arguments) {
        return validator.problems(
                new Tool("t", "", Json.parse(schema), null, Tool.Traits.UNMARKED), Json.parse(arguments));
    }
}
