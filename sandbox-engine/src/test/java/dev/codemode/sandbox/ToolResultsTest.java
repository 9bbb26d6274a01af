package dev.codemode.sandbox;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A result is built by another parser than the script's own, and must not differ. */
@Tag("slow")
class ToolResultsTest {
    private static final List<String> SCALARS = List.of("""
            null true false 0 -0 -0.0 7 -2147483648 2147483648 9007199254740991 -9007199254740991 9007199254740992 \
            -9007199254740993 123456789012345678901234567890 0.1 1.0 1e21 1E-7 4.9e-324 1e400 -1e400 \
            12345678901234567890.5 "" "a" "ä€😀" "\\ud800" "\\u0000\\n\\"\\\\\\/" "12345678901234567890\"""".split(" ", -1));
    private static final List<String> KEYS = List.of(
            "", "a", "b", "0", "7", "4294967295", "-1", "__proto__", "constructor", "length", "é", "k".repeat(200));

    /** Tells all that a script could find out about a value. */
    private static final String DESCRIBE = """
            const describe = (value) => typeof value !== 'object' || value === null
              ? [typeof value, Object.is(value, -0) ? '-0' : escape(value)]
              : [Array.isArray(value), [Array.prototype, Object.prototype].indexOf(Object.getPrototypeOf(value)),
                 Object.entries(Object.getOwnPropertyDescriptors(value))
                   .map(([key, {value, ...flags}]) => [escape(key), flags, describe(value)])];
            """;

    @Test
    void aResultIsWhatParsingItsTextGives() {
        Random random = new Random(1);
        String json = Stream.generate(() -> value(random, 3)).limit(300).collect(joining(" ,\n", "[", "]"));

        assertThat(given(json, DESCRIBE + "describe(await up.canned())"))
                .hasSizeGreaterThan(json.length() / 2)
                .isEqualTo(given(json, DESCRIBE + "describe(JSON.parse(arg))"));
    }

    @Test
    void anObjectMayHaveMoreKeysThanAreRemembered() {
        String json =
                IntStream.range(0, 20_000).mapToObj(i -> "\"k" + i + "\":" + i).collect(joining(",", "{", "}"));

        assertThat(given(json, "await up.canned()")).isEqualTo(json);
    }

    @Test
    void wideRowsKeepTheirKeysWhileTheirValuesChangeType() {
        Random random = new Random(2);
        String json = Stream.generate(() -> Stream.concat(
                                KEYS.stream().skip(random.nextInt(5)),
                                IntStream.range(0, random.nextInt(1500)).mapToObj(i -> "k" + i))
                        .map(key -> '"' + key + "\":" + any(random, SCALARS))
                        .collect(joining(",", "{", "}")))
                .limit(60)
                .collect(joining(",", "[", "]"));

        assertThat(given(json, DESCRIBE + "describe(await up.canned())"))
                .hasSizeGreaterThan(json.length())
                .isEqualTo(given(json, DESCRIBE + "describe(JSON.parse(arg))"));
    }

    @Test
    void aKeyMayHaveHalfOfASurrogatePair() {
        assertThat(given("{\"\\udc00\":9007199254740993}", "Object.entries(await up.canned())"))
                .isEqualTo("[[\"\\udc00\",9007199254740993]]");
    }

    @Test
    void itsArraysCanBeChanged() {
        assertThat(given("[[], [3, 1, 2], [1, 2]]", """
                const [empty, list, holed] = await up.canned();
                empty.push('a'); empty.unshift(1); list.sort().splice(1, 1, 'x', 'y'); delete holed[0]; holed[3] = 4;
                [empty, list, Object.keys(holed)]""")).isEqualTo("[[1,\"a\"],[1,\"x\",\"y\",3],[\"1\",\"3\"]]");
    }

    @Test
    void itMayBeDeeperThanAScriptCouldReturn() {
        assertThat(given("[".repeat(1100) + "]".repeat(1100), """
                let depth = 0;
                for (let value = await up.canned(); value; value = value[0]) depth++;
                depth""")).isEqualTo("1100");
    }

    /** The script's argument is the same text. */
    private static String given(String json, String code) {
        FakeHost host = new FakeHost();
        host.canned = json;
        String asString = '"' + json.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
        return Scripts.result(Scripts.shared().run(Scripts.script(code, asString, 60_000, List.of()), host));
    }

    private static String value(Random random, int depth) {
        return switch (random.nextInt(depth == 0 ? 1 : 3)) {
            case 0 -> any(random, SCALARS);
            case 1 ->
                Stream.generate(() -> value(random, depth - 1))
                        .limit(random.nextInt(4))
                        .collect(joining(",", "[", "]"));
            default ->
                Stream.generate(() -> '"' + any(random, KEYS) + "\":" + value(random, depth - 1))
                        .limit(random.nextInt(5))
                        .collect(joining(",", "{", "}"));
        };
    }

    private static String any(Random random, List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
