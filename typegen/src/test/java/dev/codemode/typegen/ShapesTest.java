package dev.codemode.typegen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ShapesTest {

    /** Each row has a JSON array of results, and the type that is learned from them one by one. */
    @ParameterizedTest
    @CsvSource(delimiterString = " ==> ", textBlock = """
            ["secret", null] ==> null|string
            [{"sum": 3}] ==> { sum: number }
            [{"id": 1, "tags": []}, {"id": 2, "tags": ["a"], "draft": true}] ==> { id: number; tags: string[]; draft?: boolean }
            [[{"name": "a"}, {"name": null}]] ==> { name: null|string }[]
            [{"added": 1, "removed": 2}] ==> { added: number; removed: number }
            [{"alice": 3, "bob": 5}] ==> Record<string, number>
            [{"u_1042": {"age": 3}}] ==> Record<string, { age: number }>
            [{"2024-01-02": 1, "total": "x"}] ==> Record<string, number|string>
            [{"name": "a"}, {"ann@example.org": "b"}] ==> Record<string, string>
            """)
    void shapesAreKeptAndValuesAreNot(String results, String type) {
        JsonNode schema = Json.parse(results)
                .valueStream()
                .map(Shapes::of)
                .reduce(Shapes::merge)
                .orElseThrow();
        assertThat(DeclarationsTest.declare("s", "", "[{\"name\":\"t\",\"outputSchema\":" + schema + "}]"))
                .contains("Promise<" + type + ">");
    }
}
