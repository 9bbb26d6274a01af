package dev.codemode.runtime.internal.common;

import dev.codemode.catalog.Json;
import java.math.BigInteger;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Random JSON, with awkward strings and integers of any size. */
public final class JsonValues {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private JsonValues() {}

    public static Arbitrary<JsonNode> upToDepth(int depth, int maxStringLength, int maxMembers) {
        Arbitrary<String> text = Arbitraries.strings()
                .withChars("ab \"\\\n\u0000\u0001é世\ud83d\ude00")
                .ofMaxLength(maxStringLength);
        Arbitrary<JsonNode> scalar = Arbitraries.oneOf(
                text.map(Json::string),
                Arbitraries.bigIntegers()
                        .between(BigInteger.TEN.pow(30).negate(), BigInteger.TEN.pow(30))
                        .map(number -> Json.parse(number.toString())),
                Arbitraries.of("null", "true", "0.5", "-12.25", "9007199254740993")
                        .map(Json::parse));
        if (depth == 0) {
            return scalar;
        }
        Arbitrary<JsonNode> member = upToDepth(depth - 1, maxStringLength, maxMembers);
        Arbitrary<String> key = Arbitraries.oneOf(
                Arbitraries.of("__proto__", "toJSON", "then", "length"),
                Arbitraries.strings().withChars("ab \"\\\n世").ofMaxLength(12));
        return Arbitraries.oneOf(
                scalar,
                member.list()
                        .ofMaxSize(maxMembers)
                        .map(items -> NODES.arrayNode().addAll(items)),
                Arbitraries.maps(key, member)
                        .ofMaxSize(maxMembers)
                        .map(members -> NODES.objectNode().setAll(members)));
    }
}
