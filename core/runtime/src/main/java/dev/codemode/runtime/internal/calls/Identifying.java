package dev.codemode.runtime.internal.calls;

import dev.codemode.runtime.internal.common.JsonTrees;
import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/** Guesses, from the names of fields, which values say what a call or a record is about. */
public final class Identifying {
    private static final Pattern KEY = Pattern.compile(
            "(?i:(?:.*[_-])?(?:id|uuid|key|name|path|file|filename|url|uri|source|destination|from|to|user|email|owner|repo|number|slug|channel)s?)"
                    + "|.*[a-z](?:Id|ID|Key|Name|Path|Number)s?");

    private Identifying() {}

    /** At any depth, in the order of the text. */
    public static List<String> valuesIn(JsonNode value) {
        if (!value.isObject()) {
            return value.valueStream()
                    .flatMap(element -> valuesIn(element).stream())
                    .toList();
        }
        return value.propertyStream()
                .flatMap(member -> KEY.matcher(member.getKey()).matches()
                        ? JsonTrees.scalars(member.getValue())
                        : valuesIn(member.getValue()).stream())
                .toList();
    }
}
