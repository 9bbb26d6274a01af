package dev.codemode.runtime.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Tool;
import java.util.List;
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

    private List<String> problems(String schema, String arguments) {
        return validator.problems(
                new Tool("t", "", Json.parse(schema), null, Tool.Traits.UNMARKED), Json.parse(arguments));
    }
}
