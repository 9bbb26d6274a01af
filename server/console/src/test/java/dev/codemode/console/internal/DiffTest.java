package dev.codemode.console.internal;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DiffTest {
    @Test
    void aLongTextStillShowsAllThatChanges() {
        String before = IntStream.range(0, 5000).mapToObj(String::valueOf).collect(joining("\n"));

        assertThat(Diff.of(Json.string(before), Json.string(before.replace("\n2500\n", "\nnew\n"))))
                .filteredOn(line -> line.matches("[+-].*"))
                .containsExactly("-2500", "+new");
        assertThat(Diff.of(Json.parse("null"), Json.string(before)))
                .hasSize(5001)
                .endsWith("+4999");
        assertThat(Diff.of(Json.string(before), Json.string(before))).isEmpty();
    }

    @Test
    void aTextOfSeveralLinesCannotPassForOtherArguments() {
        assertThat(ValueText.of(Json.parse("{\"text\": \"a\\n\\\"path\\\": 1\", \"path\": \"2\"}")))
                .isEqualTo("""
                {
                  "text":
                    │ a
                    │ "path": 1
                  ,
                  "path": "2"
                }""");
    }
}
