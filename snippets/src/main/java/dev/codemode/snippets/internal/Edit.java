package dev.codemode.snippets.internal;

import dev.codemode.catalog.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * A change to one of a script's values.
 *
 * @param from the whole value, or a part of its text
 */
record Edit(ScriptValue target, JsonNode from, JsonNode to) {
    static Edit ofWhole(ScriptValue target, JsonNode meaning) {
        return new Edit(target, target.value(), target.spell(meaning));
    }

    /** Changes one value to another in each place where the script has it, be that within a longer text. */
    static List<Edit> everywhere(ScriptValues script, String from, String to) {
        List<Edit> edits = new ArrayList<>();
        for (ScriptValue place : script.significant()) {
            JsonNode value = place.value();
            if (!value.isArray() && Scalars.text(value).equals(from)) {
                Scalars.like(value, to).ifPresent(other -> edits.add(new Edit(place, value, other)));
            } else if (value.isString() && place.split().isEmpty() && Words.occurs(from, value.stringValue())) {
                edits.add(new Edit(place, Json.string(from), Json.string(to)));
            }
        }
        return edits;
    }

    /** The script's values after the edits. One of a whole value goes before those of its parts. */
    static ScriptInputs applyAll(ScriptValues script, Collection<Edit> edits) {
        return script.inputsOf(
                script.all().stream().map(place -> apply(place, edits)).toList());
    }

    static JsonNode apply(ScriptValue place, Collection<Edit> edits) {
        Map<String, String> parts = new HashMap<>();
        for (Edit edit : edits) {
            if (edit.target.index() != place.index()) {
                continue;
            }
            if (edit.from.equals(place.value())) {
                return edit.to;
            }
            parts.putIfAbsent(edit.from.stringValue(), edit.to.stringValue());
        }
        return parts.isEmpty()
                ? place.value()
                : Json.string(Words.replace(place.value().stringValue(), parts));
    }
}
