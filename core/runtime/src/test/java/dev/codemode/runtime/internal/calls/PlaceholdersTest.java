package dev.codemode.runtime.internal.calls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlaceholdersTest {
    private final Placeholders placeholders =
            new Placeholders(number -> Optional.of(Json.parse("""
            {"id": 7, "name": "a\\"b", "items": [{"k": true}], "odd key": "x", "result": "inner"}""")).filter(_ -> number == 1));

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"a": "‹id of write 1›"}                    | {"a": 7}                     | true
            {"a": "‹id of write 1›"}                    | {"a": "7"}                   | true
            {"a": "‹id of write 1›"}                    | {"a": 8}                     | false
            {"a": "‹id of write 1›"}                    | {"a": 7, "force": true}      | false
            {"a": "‹id of write 1›"}                    | {}                           | false
            {"a": "‹id of write 2›"}                    | {"a": 7}                     | false
            {"a": "‹id of write 2›"}                    | {}                           | false
            {"a": "‹nothing of write 1›"}               | {}                           | true
            {"a": "#‹id of write 1›."}                  | {"a": "#7."}                 | true
            {"a": "#‹id of write 1›."}                  | {"a": "#7 and more."}        | false
            {"a": ["‹items[0].k of write 1›"]}          | {"a": [true]}                | true
            {"a": ["‹items[0].k of write 1›"]}          | {"a": [true, true]}          | false
            {"a": "‹items of write 1›"}                 | {"a": [{"k": true}]}         | true
            {"a": "‹items.length of write 1›"}          | {"a": 1}                     | true
            {"a": "‹[\\"odd key\\"] of write 1›"}       | {"a": "x"}                   | true
            {"a": "‹[\\"result\\"] of write 1›"}        | {"a": "inner"}               | true
            {"a": "‹name.trim() of write 1›"}           | {"a": "anything"}            | false
            {"a": "[\\"‹id of write 1›\\"]"}            | {"a": "[7]"}                 | true
            {"‹id of write 1›": 1}                      | {"7": 1}                     | true
            """)
    void aCallFitsOnlyWithTheRealValuesInPlaceOfThePlaceholders(String foreseen, String real, boolean fits) {
        assertThat(placeholders.fit(Json.parse(foreseen), Json.parse(real))).isEqualTo(fits);
    }
}
