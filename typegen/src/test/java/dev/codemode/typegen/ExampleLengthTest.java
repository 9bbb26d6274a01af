package dev.codemode.typegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import org.junit.jupiter.api.Test;

class ExampleLengthTest {
    @Test
    void aStringIsMeasuredInWholeCharacters() {
        assertThat(Examples.of(Json.parse("""
                {"type": "object", "required": ["𠮷田"], "properties": {"𠮷田": {"type": "string", "maxLength": 1}}}"""))).isEqualTo(Json.object().put("𠮷田", "𠮷"));
    }
}
