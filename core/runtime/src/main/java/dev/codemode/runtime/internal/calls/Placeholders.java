package dev.codemode.runtime.internal.calls;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.internal.journal.ForeseenCall;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.IntNode;

/**
 * The texts that stand for results which do not exist yet, such as {@code ‹items[0].id of write 1›}: finding them in a
 * call's arguments, and checking a real call against arguments that hold them. The sandbox writes them.
 */
public final class Placeholders {
    private static final Pattern TEXT = Pattern.compile("‹([^‹›]{1,500}) of (?:write|read) (\\d{1,9})›");
    private static final Pattern MAYBE_QUOTED = Pattern.compile("(\"?)" + TEXT.pattern() + "\\1");
    private static final Pattern STEP =
            Pattern.compile("\\G(?:\\.?([\\w$]++)|\\[(\\d{1,9})]|\\[(\"(?:[^\"\\\\]|\\\\.)*+\")])");

    /** The result of each foreseen call, by its number, once that has been made. */
    private final IntFunction<Optional<JsonNode>> results;

    Placeholders(IntFunction<Optional<JsonNode>> results) {
        this.results = results;
    }

    /** What the placeholders for a call's result call it. */
    public static String source(ForeseenCall call) {
        return (call.writes() ? "write " : "read ") + call.number();
    }

    /** The numbers of the calls that a text refers to. */
    public static IntStream referredToIn(String text) {
        return TEXT.matcher(text).results().mapToInt(found -> Integer.parseInt(found.group(2)));
    }

    /** For comparing the calls of two lists, which may be numbered differently. */
    public static String withoutNumbers(String text) {
        return TEXT.matcher(text).replaceAll("‹$1›");
    }

    /** Whether the real value is the foreseen one, with the real results in place of its placeholders. */
    boolean fit(JsonNode foreseen, JsonNode real) {
        if (foreseen.isString()) {
            return fit(foreseen.stringValue(), real);
        }
        if (foreseen.isArray()) {
            return real.isArray()
                    && real.size() == foreseen.size()
                    && IntStream.range(0, real.size()).allMatch(i -> fit(foreseen.path(i), real.path(i)));
        }
        if (!foreseen.isObject() || !real.isObject()) {
            return foreseen.equals(real);
        }
        Map<String, JsonNode> members = new HashMap<>();
        foreseen.forEachEntry((key, value) -> members.put(fill(key, false).orElse(key), value));
        return members.keySet().containsAll(real.propertyNames())
                && members.entrySet().stream().allMatch(member -> fit(member.getValue(), real.path(member.getKey())));
    }

    /** A placeholder that stands alone may keep its type, and leaves its key out if the result has no such member. */
    private boolean fit(String foreseen, JsonNode real) {
        Matcher alone = TEXT.matcher(foreseen);
        if (alone.matches()
                && valueOf(alone.group(1), alone.group(2)).filter(real::equals).isPresent()) {
            return true;
        }
        Optional<String> text = real.stringValueOpt();
        return text.isPresent() && (text.equals(fill(foreseen, false)) || text.equals(fill(foreseen, true)));
    }

    /**
     * Nothing if a result is not known, or has no plain text.
     *
     * @param asJson whether a placeholder in quotes is taken to come from {@code JSON.stringify}
     */
    private Optional<String> fill(String foreseen, boolean asJson) {
        StringBuilder filled = new StringBuilder();
        Matcher found = MAYBE_QUOTED.matcher(foreseen);
        while (found.find()) {
            String quote = found.group(1);
            Optional<String> text = valueOf(found.group(2), found.group(3))
                    .filter(value -> !value.isMissingNode())
                    .flatMap(value -> asJson && !quote.isEmpty()
                            ? Optional.of(Json.write(value))
                            : value.isContainer()
                                    ? Optional.empty()
                                    : Optional.of(quote + value.asString("null") + quote));
            if (text.isEmpty()) {
                return Optional.empty();
            }
            found.appendReplacement(filled, Matcher.quoteReplacement(text.get()));
        }
        return Optional.of(found.appendTail(filled).toString());
    }

    /** Nothing for a path with a method call in it, whose value only the script can tell. */
    private Optional<JsonNode> valueOf(String path, String number) {
        Optional<JsonNode> value = results.apply(Integer.parseInt(number));
        if (path.equals("result")) {
            return value;
        }
        Matcher step = STEP.matcher(path);
        int end = 0;
        while (step.find()) {
            value = value.map(holder -> member(holder, step));
            end = step.end();
        }
        return end == path.length() ? value : Optional.empty();
    }

    private static JsonNode member(JsonNode holder, MatchResult step) {
        if (step.group(2) != null) {
            return holder.isArray() ? holder.path(Integer.parseInt(step.group(2))) : holder.path(step.group(2));
        }
        String key = step.group(1) == null
                ? Json.text(Json.parseOrString("[" + step.group(3) + "]").path(0))
                : step.group(1);
        if (key.equals("length") && (holder.isArray() || holder.isString())) {
            return IntNode.valueOf(
                    holder.isArray() ? holder.size() : holder.stringValue().length());
        }
        return holder.path(key);
    }
}
