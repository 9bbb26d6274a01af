package dev.codemode.snippets;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class DependencyTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                          | {"type": "string"}                | a must now be "string"
            {"type": "string"}          | {"type": "string", "enum": ["x"]} | a is now limited to a list of choices
            {"enum": ["x"]}             | {"type": "string", "enum": ["x"]} | ''
            {"$ref": "#/$defs/Letter"}  | {"type": "string", "enum": ["x"]} | ''
            {"properties": {}}          | {"type": "object"}                | ''
            {"type": "string"}          | {}                                | ''
            """)
    void aNewRestrictionBreaksCallsAndRewordingDoesNot(String was, String now, String expected) {
        Dependency dependency = new Dependency("up", "add", withProperty(was), Optional.empty());
        assertThat(dependency.breakingChange(withProperty(now)).orElse("")).isEqualTo(expected);
    }

    @Test
    void whatCannotAffectTheCallsIsNoChange() {
        Dependency dependency = new Dependency("up", "add", withProperty("{}"), Optional.of(Set.of()));
        assertThat(dependency.breakingChange(withProperty("{\"enum\": [1]}"))).isEmpty();
        assertThat(new Dependency("up", "add", Json.object(), Optional.empty())
                        .breakingChange(Json.object().put("type", "object")))
                .isEmpty();
    }

    private static JsonNode withProperty(String schema) {
        return Json.parse("{\"properties\": {\"a\": " + schema + "}}");
    }
}
