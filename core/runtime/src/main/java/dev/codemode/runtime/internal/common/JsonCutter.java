package dev.codemode.runtime.internal.common;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Shortens a value and keeps its shape: strings lose their ends, and arrays and objects their last members. Nothing
 * is put among the members, so what is left can be read as the whole would be.
 */
public final class JsonCutter {
    /** With less than this for each member, showing the first ones whole says more than showing a bit of each. */
    private static final int USEFUL_SHARE = 200;

    /** An object with no more keys than this is a record, whose every field matters, rather than a map. */
    private static final int RECORD_KEYS = 40;

    /** A number longer than this is cut as if it were a string. */
    private static final int LONG_NUMBER = 64;

    private static final int EMPTY = 2;

    private record Member(String key, int overhead, JsonNode value) {}

    private JsonCutter() {}

    /** The value in at most so many characters of JSON, given that those are enough for an empty one. */
    public static JsonNode cut(JsonNode value, int maxChars) {
        if (size(value, maxChars) <= maxChars) {
            return value;
        }
        if (!value.isContainer()) {
            return cutString(value.asString(), maxChars);
        }
        List<Member> members = members(value, maxChars);
        // One comma fewer than members, and two brackets.
        int room = maxChars - 1;
        boolean showAll = members.size() == value.size()
                && (room / members.size() >= USEFUL_SHARE || (value.isObject() && members.size() <= RECORD_KEYS))
                && members.stream()
                                .mapToInt(member -> member.overhead + least(member.value))
                                .sum()
                        <= room;
        List<JsonNode> kept = showAll ? shareFairly(members, room) : takeFromFront(members, room);
        if (value.isArray()) {
            return Json.array().addAll(kept);
        }
        ObjectNode object = Json.object();
        IntStream.range(0, kept.size()).forEach(i -> object.set(members.get(i).key, kept.get(i)));
        return object;
    }

    /** The length of the value as JSON, or else some number above the cap. */
    public static int size(JsonNode value, int cap) {
        if (value.isString() && value.stringValue().length() > cap) {
            return cap + 1;
        }
        if (!value.isContainer()) {
            return Json.write(value).length();
        }
        int size = value.isEmpty() ? EMPTY : 1;
        Iterator<String> keys = value.propertyNames().iterator();
        for (Iterator<JsonNode> values = value.iterator(); values.hasNext() && size <= cap; ) {
            size += value instanceof ArrayNode ? 1 : overhead(keys.next());
            size += size(values.next(), cap - size);
        }
        return size;
    }

    /** No more members than could possibly fit. */
    private static List<Member> members(JsonNode container, int maxChars) {
        if (container.isArray()) {
            return container
                    .valueStream()
                    .limit(maxChars)
                    .map(value -> new Member("", 1, value))
                    .toList();
        }
        return container
                .propertyStream()
                .limit(maxChars)
                .map((Map.Entry<String, JsonNode> entry) ->
                        new Member(entry.getKey(), overhead(entry.getKey()), entry.getValue()))
                .toList();
    }

    /** The key, its colon and a comma. */
    private static int overhead(String key) {
        return Json.write(Json.string(key)).length() + 2;
    }

    /** The fewest characters that the value can be cut to. */
    private static int least(JsonNode value) {
        int size = value.isContainer() || value.isString() ? EMPTY : size(value, LONG_NUMBER);
        return size > LONG_NUMBER ? EMPTY : size;
    }

    /** Small members stay whole, and the large ones divide what is left. */
    private static List<JsonNode> shareFairly(List<Member> members, int room) {
        List<JsonNode> kept =
                new ArrayList<>(members.stream().map(Member::value).toList());
        int[] sizes = kept.stream().mapToInt(value -> size(value, room)).toArray();
        List<Integer> smallestFirst = IntStream.range(0, kept.size())
                .boxed()
                .sorted(Comparator.comparingInt(i -> sizes[i]))
                .toList();
        int spare = room
                - members.stream()
                        .mapToInt(member -> member.overhead + least(member.value))
                        .sum();
        int waiting = kept.size();
        for (int i : smallestFirst) {
            int least = least(kept.get(i));
            kept.set(i, cut(kept.get(i), least + spare / waiting--));
            spare -= size(kept.get(i), room) - least;
        }
        return kept;
    }

    private static List<JsonNode> takeFromFront(List<Member> members, int room) {
        List<JsonNode> kept = new ArrayList<>();
        int left = room;
        for (Member member : members) {
            left -= member.overhead;
            int size = size(member.value, left);
            if (size > left) {
                if ((kept.isEmpty() || left > room / 2) && left >= least(member.value)) {
                    kept.add(cut(member.value, left));
                }
                break;
            }
            kept.add(member.value);
            left -= size;
        }
        return kept;
    }

    private static JsonNode cutString(String text, int maxChars) {
        int low = 0;
        int high = Math.min(text.length(), maxChars);
        while (low < high) {
            int middle = (low + high + 1) / 2;
            if (size(ellipsized(text, middle), maxChars) <= maxChars) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return maxChars > EMPTY ? ellipsized(text, low) : Json.string("");
    }

    private static JsonNode ellipsized(String text, int length) {
        return Json.string(Text.start(text, length));
    }
}
