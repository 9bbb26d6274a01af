package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.calls.Identifying;
import dev.codemode.runtime.internal.common.JsonTrees;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Judges whether a chain's own writes account for all that has changed in a read's answer. It goes by the writes'
 * arguments and results alone, so it works for any tool. In doubt it says no, and the change counts as someone else's.
 */
final class OwnChanges {
    private static final Pattern REMOVING = Pattern.compile("(?i)delet|remov|move|renam|drop|archiv|trash|unlink");
    private static final Pattern TIMESTAMP = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d.*");
    private static final Pattern REPLACED_KEY = Pattern.compile("(?i)old.*|search|find");
    private static final Pattern REPLACING_KEY = Pattern.compile("(?i)new.*|replace.*");

    /** A write that was sent after the read. Its result is a missing node if none came. */
    static final class Write {
        private final String tool;
        private final JsonNode arguments;
        private final List<String> subjects;
        private final Set<String> mentions;

        Write(String tool, JsonNode arguments, JsonNode result) {
            this.tool = tool;
            this.arguments = arguments;
            this.subjects = Identifying.valuesIn(arguments);
            this.mentions = Stream.concat(JsonTrees.scalars(arguments), JsonTrees.scalars(result))
                    .collect(Collectors.toSet());
        }

        private boolean removes() {
            return REMOVING.matcher(tool).find();
        }

        /** A read that names nothing is about everything on its server. */
        private boolean isAbout(List<String> things) {
            return things.isEmpty()
                    || things.stream()
                            .anyMatch(thing -> mentions.contains(thing)
                                    || subjects.stream().anyMatch(own -> isSamePath(own, thing)));
        }

        private boolean isWithin(List<String> folders) {
            return folders.isEmpty()
                    || folders.stream()
                            .anyMatch(folder -> folder.equals(".")
                                    || subjects.stream()
                                            .anyMatch(own ->
                                                    ("/" + own).contains(("/" + folder + "/").replaceAll("/+", "/"))));
        }
    }

    private final List<Write> writes;

    OwnChanges(List<Write> writes) {
        this.writes = writes;
    }

    /** With no answer now, the read has failed. */
    boolean explain(JsonNode readArguments, JsonNode before, Optional<JsonNode> now) {
        List<String> subjects = Identifying.valuesIn(readArguments);
        return now.isPresent()
                ? explain(before, now.get(), subjects)
                : !subjects.isEmpty() && about(subjects).stream().anyMatch(Write::removes);
    }

    private boolean explain(JsonNode before, JsonNode now, List<String> subjects) {
        if (before.equals(now)) {
            return true;
        }
        if (before.isObject() && now.isObject()) {
            return explainMembers(before, now, subjects);
        }
        if (before.isArray() && now.isArray()) {
            return explainElements(before, now);
        }
        if (before.isString() && now.isString() && explainText(before.stringValue(), now.stringValue(), subjects)) {
            return true;
        }
        List<Write> about = about(subjects);
        boolean isGone = now.isNull() || now.isMissingNode();
        return !about.isEmpty()
                && (isGone ? about.stream().anyMatch(Write::removes) : areMentioned(JsonTrees.scalars(now), about));
    }

    /** A count beside a list follows that list. */
    private boolean explainMembers(JsonNode before, JsonNode now, List<String> subjects) {
        Set<Long> growths = before.propertyStream()
                .filter(member -> member.getValue().isArray())
                .map(member -> (long) now.path(member.getKey()).size()
                        - member.getValue().size())
                .collect(Collectors.toSet());
        return Stream.concat(before.propertyNames().stream(), now.propertyNames().stream())
                .distinct()
                .allMatch(key -> {
                    JsonNode old = before.path(key);
                    JsonNode fresh = now.path(key);
                    boolean isCount =
                            old.isInt() && fresh.isInt() && growths.contains(fresh.longValue() - old.longValue());
                    return isCount || explain(old, fresh, subjects);
                });
    }

    private boolean explainElements(JsonNode before, JsonNode now) {
        List<JsonNode> removed =
                without(before.valueStream().toList(), now.valueStream().toList());
        List<JsonNode> added =
                without(now.valueStream().toList(), before.valueStream().toList());
        for (JsonNode old : removed) {
            List<String> name = nameOf(old);
            Optional<JsonNode> changed = added.stream()
                    .filter(fresh ->
                            old.isObject() && !name.isEmpty() && nameOf(fresh).equals(name))
                    .findFirst();
            changed.ifPresent(added::remove);
            boolean isExplained = changed.isPresent()
                    ? explain(old, changed.get(), name)
                    : (!name.isEmpty() && !about(name).isEmpty()) || isCascade(old);
            if (!isExplained) {
                return false;
            }
        }
        return added.stream()
                .allMatch(fresh -> areMentioned(
                        JsonTrees.scalars(fresh)
                                .filter(text -> !fresh.isContainer() || !text.matches("\\d|true|false|")),
                        writes));
    }

    /** Whether it referred to something that was removed. */
    private boolean isCascade(JsonNode element) {
        List<String> references = Identifying.valuesIn(element);
        return !references.isEmpty() && about(references).stream().anyMatch(Write::removes);
    }

    private boolean explainText(String before, String now, List<String> subjects) {
        List<Write> about = about(subjects);
        String expected = before;
        for (Write write : about) {
            expected = applied(write, expected);
        }
        return expected.equals(now)
                || (subjects.size() > 1 && isOnePartReplaced(before, now, about))
                || isListingChange(before, now, subjects);
    }

    /** What a write makes of a text: it replaces parts, appends, or puts its longest argument in its place. */
    private static String applied(Write write, String text) {
        List<Map.Entry<String, String>> replacements =
                replacementsIn(write.arguments).toList();
        String result = text;
        for (Map.Entry<String, String> replacement : replacements) {
            result = result.replaceFirst(
                    Pattern.quote(replacement.getKey()), Matcher.quoteReplacement(replacement.getValue()));
        }
        if (!replacements.isEmpty()) {
            return result;
        }
        return contentOf(write)
                .map(content -> write.tool.toLowerCase(Locale.ROOT).contains("append") ? text + content : content)
                .orElse(text);
    }

    private static Stream<Map.Entry<String, String>> replacementsIn(JsonNode value) {
        Optional<String> old = stringUnder(REPLACED_KEY, value);
        Optional<String> fresh = stringUnder(REPLACING_KEY, value);
        return old.isPresent() && fresh.isPresent()
                ? Stream.of(Map.entry(old.get(), fresh.get()))
                : value.valueStream().flatMap(OwnChanges::replacementsIn);
    }

    private static Optional<String> stringUnder(Pattern key, JsonNode object) {
        return object.propertyStream()
                .filter(member -> key.matcher(member.getKey()).matches())
                .flatMap(member -> member.getValue().stringValueOpt().stream())
                .findFirst();
    }

    private static Optional<String> contentOf(Write write) {
        return write.arguments
                .valueStream()
                .flatMap(value -> value.stringValueOpt().stream())
                .filter(text -> !write.subjects.contains(text))
                .max(Comparator.comparingInt(String::length));
    }

    /** For a read of several things in one text, of which one was overwritten. */
    private static boolean isOnePartReplaced(String before, String now, List<Write> about) {
        return about.stream().flatMap(write -> contentOf(write).stream()).anyMatch(content -> {
            int at = content.isEmpty() ? -1 : now.indexOf(content);
            return at >= 0
                    && before.startsWith(now.substring(0, at))
                    && before.substring(at).endsWith(now.substring(at + content.length()));
        });
    }

    /** For a listing, whose lines end with the names of the things that came or went. */
    private boolean isListingChange(String before, String now, List<String> subjects) {
        Set<String> names = writes.stream()
                .filter(write -> write.isWithin(subjects))
                .flatMap(write -> write.subjects.stream())
                .map(subject -> subject.substring(subject.lastIndexOf('/') + 1))
                .collect(Collectors.toSet());
        List<String> old = before.lines().toList();
        List<String> fresh = now.lines().toList();
        List<String> changed = Stream.concat(without(old, fresh).stream(), without(fresh, old).stream())
                .toList();
        return !changed.isEmpty()
                && changed.stream()
                        .allMatch(line -> names.stream()
                                .anyMatch(name ->
                                        line.equals(name) || line.endsWith(" " + name) || line.endsWith("/" + name)));
    }

    private List<Write> about(List<String> subjects) {
        return writes.stream().filter(write -> write.isAbout(subjects)).toList();
    }

    private static boolean areMentioned(Stream<String> values, List<Write> by) {
        return values.allMatch(value ->
                TIMESTAMP.matcher(value).matches() || by.stream().anyMatch(write -> write.mentions.contains(value)));
    }

    /** The value that tells an element from its neighbours, if it has one. */
    private static List<String> nameOf(JsonNode element) {
        return (element.isContainer() ? Identifying.valuesIn(element).stream() : JsonTrees.scalars(element))
                .limit(1)
                .toList();
    }

    private static boolean isSamePath(String one, String other) {
        return one.endsWith("/" + other) || other.endsWith("/" + one);
    }

    private static <T> List<T> without(List<T> all, List<T> taken) {
        Map<T, Integer> counts = new HashMap<>();
        taken.forEach(item -> counts.merge(item, 1, Integer::sum));
        return all.stream()
                .filter(item -> counts.merge(item, -1, Integer::sum) < 0)
                .collect(Collectors.toCollection(ArrayList::new));
    }
}
