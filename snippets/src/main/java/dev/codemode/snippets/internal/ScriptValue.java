package dev.codemode.snippets.internal;

import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * A literal of a script, or a property of its argument.
 *
 * @param index its place among the script's values: the literals in order, then the properties
 * @param name the variable or property that it feeds, or empty
 */
record ScriptValue(int index, JsonNode value, String name, LiteralUse use, Optional<SplitList> split) {
    /** Whether it could be something that the script was asked to do, and not only a part of how it does that. */
    boolean isSignificant() {
        return use.role() != LiteralUse.Role.MECHANICAL && !value.isNull() && !value.isObject();
    }

    boolean isCondition() {
        return use.role() == LiteralUse.Role.CONDITION;
    }

    /** The value, but a list that is spelt as a string is that list. */
    JsonNode meaning() {
        return split.map(list -> list.items(value.stringValue())).orElse(value);
    }

    /** The value that would have that meaning here. */
    JsonNode spell(JsonNode meaning) {
        return split.map(list -> list.join(meaning)).orElse(meaning);
    }
}
