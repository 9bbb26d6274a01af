package dev.codemode.snippets.internal;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.codemode.catalog.Json;
import dev.codemode.snippets.internal.Fact.Fields;
import dev.codemode.snippets.internal.Fact.Rows;
import dev.codemode.snippets.internal.Fact.Scalar;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Compares what two scripts return from the same answers. Authors name and arrange one result in many ways. */
final class ResultComparison {
    /** Matching rows in any order is quadratic. */
    private static final int MAX_REORDERED_ROWS = 500;

    /** The names of each. */
    private static final List<Set<String>> FIGURES = List.of(
            Set.of("total", "sum"),
            Set.of("average", "avg", "mean"),
            Set.of("median"),
            Set.of("count", "number"),
            Set.of("max", "maximum", "top", "highest", "largest"),
            Set.of("min", "minimum", "lowest", "smallest"),
            Set.of("percent", "percentage", "pct", "share"));

    private static final Pattern ASIDE = Pattern.compile("(sample|example|preview|debug).*");
    private static final Pattern SORTS_BY_A_RULE = Pattern.compile("\\.(sort|toSorted)\\(\\s*[^\\s)]");
    private static final Pattern DECIMAL = Pattern.compile("-?\\d{1,30}(\\.\\d{1,30})?");

    private final RecordedRun run;
    private final Set<String> wordsOfCode;
    private final boolean orderMatters;
    private final Set<Fact> incidental = new HashSet<>();

    /** For the results that the script and the run's own script give on that run's journal. */
    ResultComparison(ScriptValues script, RecordedRun run) {
        this.run = run;
        wordsOfCode = Words.in(script.code() + " " + run.script().code());
        orderMatters = Stream.of(script, run.script())
                .allMatch(each -> SORTS_BY_A_RULE.matcher(each.code()).find());
        run.script().significant().forEach(given -> incidental.add(Fact.of(given.meaning(), wordsOfCode)));
        run.calls().stream()
                .collect(Collectors.groupingBy(RecordedRun.Call::tool, Collectors.counting()))
                .values()
                .forEach(count -> incidental.add(new Scalar(Json.parse(count.toString()))));
    }

    /** Whether a script's report of its writes and the run's differ in a number, a text or a list of those. */
    boolean reportsConflict(JsonNode result) {
        BiPredicate<String, Fact> isTable = (_, member) ->
                member instanceof Rows rows && rows.rows().stream().anyMatch(Fields.class::isInstance);
        return factOf(result) instanceof Fields fields && conflict(fields.only(isTable.negate()), factOf(run.result()));
    }

    /**
     * Whether a script's result answers the same question as the run's. One may say more than the other, unless its
     * intent asks for that. If each has findings of its own, most have to be shared, or the intents have to agree.
     */
    boolean agree(JsonNode result, String intent) {
        Fact a = factOf(result);
        Fact b = factOf(run.result());
        if (isIncidental(a) != isIncidental(b) || conflict(a, b)) {
            return false;
        }
        Set<String> asked = purposeOf(intent);
        Set<String> runAsked = purposeOf(run.intent());
        Set<String> own = unshared(a, b);
        Set<String> runsOwn = unshared(b, a);
        if (isAskedFor(own, asked, runAsked) || isAskedFor(runsOwn, runAsked, asked)) {
            return false;
        }
        int shared = Math.min(membersOf(a).size() - own.size(), membersOf(b).size() - runsOwn.size());
        boolean intentsAgree = Math.min(asked.size(), runAsked.size()) > 1
                && (asked.containsAll(runAsked) || runAsked.containsAll(asked));
        return has(a, findings(b))
                || has(b, findings(a))
                || shared > (intentsAgree ? 0 : Math.max(1, Math.max(own.size(), runsOwn.size())));
    }

    /** How many things the result says that do not follow from the script's values and the number of its calls. */
    long weight(JsonNode result) {
        return findings(factOf(result))
                .parts()
                .filter(part -> !(part instanceof Fields) && !part.isTrivial())
                .count();
    }

    /** The findings by name. A result that has no fields is one finding. */
    private Map<String, Fact> membersOf(Fact result) {
        return findings(result) instanceof Fields fields
                ? fields.only((_, member) -> !member.isTrivial()).members()
                : Map.of("", result);
    }

    private Set<String> unshared(Fact result, Fact other) {
        return membersOf(result).entrySet().stream()
                .filter(member -> !has(other, member.getValue()) && !has(member.getValue(), findings(other)))
                .map(Map.Entry::getKey)
                .collect(toSet());
    }

    /** The words of an intent that say what is wanted, and not for which values. */
    private Set<String> purposeOf(String intent) {
        Set<String> values = Words.in(run.script().significant().stream()
                .map(value -> Scalars.text(value.value()))
                .collect(joining(" ")));
        return Words.in(intent.replaceAll("(?<=\\s)\\p{Lu}\\p{Ll}+", "")).stream()
                .filter(word -> word.matches("\\p{L}{3,}") && !values.contains(word) && !Intents.isSmallWord(word))
                .map(word -> word.replaceFirst("(?<=...)s$", ""))
                .collect(toSet());
    }

    /** Whether one of the fields is a figure that the one intent names, and the other does not. */
    private static boolean isAskedFor(Set<String> fields, Set<String> asked, Set<String> otherAsked) {
        return !otherAsked.isEmpty()
                && FIGURES.stream()
                        .filter(names -> !Collections.disjoint(names, asked) && Collections.disjoint(names, otherAsked))
                        .flatMap(Set::stream)
                        .anyMatch(name -> fields.stream().anyMatch(field -> field.contains(name)));
    }

    private Fact factOf(JsonNode result) {
        return without(
                Fact.of(result, wordsOfCode), (key, _) -> ASIDE.matcher(key).matches());
    }

    private boolean isIncidental(Fact result) {
        return incidental.contains(result)
                || (result instanceof Fields fields
                        && fields.members().values().stream().allMatch(incidental::contains));
    }

    private Fact findings(Fact result) {
        return without(result, (_, member) -> incidental.contains(member));
    }

    /** A result that has nothing else keeps those fields. */
    private static Fact without(Fact result, BiPredicate<String, Fact> dropped) {
        Fact rest = result instanceof Fields fields ? fields.only(dropped.negate()) : result;
        return rest.isTrivial() ? result : rest;
    }

    private boolean conflict(Fact one, Fact other) {
        return one instanceof Fields a
                && other instanceof Fields b
                && a.members().entrySet().stream().anyMatch(member -> {
                    Fact mine = member.getValue();
                    Fact theirs = b.members().getOrDefault(member.getKey(), mine);
                    return mine instanceof Fields
                            ? conflict(mine, theirs)
                            : areOfOneKind(mine, theirs) && !has(mine, theirs) && !has(theirs, mine);
                });
    }

    private static boolean areOfOneKind(Fact one, Fact other) {
        return switch (one) {
            case Scalar(JsonNode a) -> other instanceof Scalar(JsonNode b) && a.getNodeType() == b.getNodeType();
            case Rows _ -> other instanceof Rows;
            case Fields _ -> other instanceof Fields;
        };
    }

    /** Whether the whole says all that the part does. */
    private boolean has(Fact whole, Fact part) {
        return whole.parts().anyMatch(place -> switch (part) {
            case Scalar(JsonNode value) ->
                place instanceof Rows rows
                        ? value.isNumber()
                                && Scalars.text(value)
                                        .equals(String.valueOf(rows.rows().size()))
                        : place instanceof Scalar(JsonNode there) && same(there, value);
            case Rows rows -> place instanceof Rows there && hasRows(there, rows);
            case Fields fields ->
                place instanceof Fields there
                        ? hasFields(there, fields)
                        : place.equals(whole)
                                && fields.members().values().stream().allMatch(member -> has(place, member));
        });
    }

    /** A field that the whole has no namesake for may be any of those that the part has none for. */
    private boolean hasFields(Fields whole, Fields part) {
        Fields unclaimed = whole.only((key, _) -> !part.members().containsKey(key));
        return part.members().entrySet().stream()
                .allMatch(member -> has(whole.members().getOrDefault(member.getKey(), unclaimed), member.getValue()));
    }

    private boolean hasRows(Rows whole, Rows part) {
        int size = part.rows().size();
        if (whole.rows().size() != size) {
            return false;
        }
        if (IntStream.range(0, size)
                .allMatch(i -> has(whole.rows().get(i), part.rows().get(i)))) {
            return true;
        }
        if (size > MAX_REORDERED_ROWS || (orderMatters && whole.ordered() && part.ordered())) {
            return false;
        }
        List<Fact> unmatched = new ArrayList<>(whole.rows());
        return part.rows().stream()
                .allMatch(row -> unmatched.stream()
                        .filter(there -> has(there, row))
                        .findFirst()
                        .map(unmatched::remove)
                        .orElse(false));
    }

    /** A number may be rounded or written as text, and a path may have its folder in front. */
    private static boolean same(JsonNode one, JsonNode other) {
        String a = Scalars.text(one);
        String b = Scalars.text(other);
        if (!DECIMAL.matcher(a).matches() || !DECIMAL.matcher(b).matches()) {
            return a.equals(b) || a.endsWith("/" + b) || b.endsWith("/" + a);
        }
        BigDecimal x = new BigDecimal(a);
        BigDecimal y = new BigDecimal(b);
        int places = Math.clamp(Math.min(x.scale(), y.scale()), 2, 9);
        return x.subtract(y).abs().compareTo(BigDecimal.valueOf(51, places + 2)) < 0;
    }
}
