package dev.codemode.benchmarks.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/**
 * Whether a value is the expected one. Numbers have to agree to the cent. White space at the end of a text does not
 * count, nor does a further key whose value is zero, as in a count of something that does not occur.
 */
enum Comparison {
    /** Arrays are rankings. */
    IN_ORDER,
    /** Arrays are collections. */
    ANY_ORDER;

    private static final BigDecimal HALF_A_CENT = new BigDecimal("0.005");

    boolean matches(JsonNode expected, JsonNode given) {
        if (expected.isNumber() && given.isNumber()) {
            return expected.decimalValue().subtract(given.decimalValue()).abs().compareTo(HALF_A_CENT) < 0;
        }
        if (expected.isString() && given.isString()) {
            return expected.stringValue()
                    .stripTrailing()
                    .equals(given.stringValue().stripTrailing());
        }
        if (expected.isObject() && given.isObject()) {
            return expected.propertyStream().allMatch(entry -> matches(entry.getValue(), given.path(entry.getKey())))
                    && given.propertyStream()
                            .allMatch(entry -> expected.has(entry.getKey()) || isZero(entry.getValue()));
        }
        if (expected.isArray() && given.isArray()) {
            return expected.size() == given.size() && elementsMatch(expected, given);
        }
        return expected.equals(given);
    }

    private boolean elementsMatch(JsonNode expected, JsonNode given) {
        if (this == IN_ORDER) {
            return IntStream.range(0, expected.size()).allMatch(i -> matches(expected.path(i), given.path(i)));
        }
        List<JsonNode> unmatched = new ArrayList<>(given.values());
        for (JsonNode element : expected) {
            unmatched.stream()
                    .filter(other -> matches(element, other))
                    .findFirst()
                    .ifPresent(unmatched::remove);
        }
        return unmatched.isEmpty();
    }

    private static boolean isZero(JsonNode value) {
        return value.isNumber() && value.decimalValue().signum() == 0;
    }
}
