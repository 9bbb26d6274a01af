package dev.codemode.connectors.openapi.internal.syntax;

import dev.codemode.connectors.http.Urls;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An operation's path. To tell apart two operations at one path, documents add a fragment, which is never sent, or a
 * query, which is.
 *
 * @param query its {@code name=value} pairs, which may have placeholders too
 */
public record PathTemplate(String path, List<String> query) {
    public static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]+)}");

    private static final Pattern PART =
            Pattern.compile(PLACEHOLDER.pattern() + "|[^\\w/.~:@!$&'()*+,;=%-]|%(?!\\p{XDigit}{2})");

    /** Reads a key under {@code paths}. A query parameter that is among the names given needs no placeholder. */
    public static PathTemplate of(String key, List<String> inQuery) {
        String[] halves =
                key.replaceAll("\\{[?&][^{}]*}", "").replaceFirst("(?s)#.*", "").split("\\?", 2);
        return new PathTemplate(
                halves[0].isEmpty() || halves[0].startsWith("/") ? halves[0] : "/" + halves[0],
                Stream.of(halves)
                        .skip(1)
                        .flatMap(query -> Stream.of(query.split("&", -1)))
                        .filter(pair ->
                                !pair.isEmpty() && inQuery.stream().noneMatch(name -> pair.startsWith(name + "={")))
                        .toList());
    }

    /** Without the sign with which some documents say that its value may have slashes. */
    public static String bare(String placeholder) {
        return placeholder.replaceAll("^[+*]|[+*]$", "");
    }

    public List<String> placeholders() {
        return PLACEHOLDER
                .matcher(path + query)
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    /**
     * Encoding leaves a dot as it is, so a value could still lead to another operation's path. That is an
     * {@link IllegalArgumentException}.
     *
     * @param values gives a placeholder's encoded value
     */
    public String filledPath(Function<String, String> values) {
        StringJoiner filled = new StringJoiner("/");
        for (String template : path.split("/", -1)) {
            String segment = fill(template, values);
            if (template.contains("{")
                    && (segment.isEmpty()
                            || Stream.of(segment.split("/", -1))
                                    .anyMatch(part -> part.matches("(?i)(\\.|%2e){1,2}")))) {
                throw new IllegalArgumentException(template + " is part of the path, and so cannot be empty, . or ..");
            }
            filled.add(segment);
        }
        return filled.toString();
    }

    public List<String> filledQuery(Function<String, String> values) {
        return query.stream().map(pair -> fill(pair, values)).toList();
    }

    /** The decoded values that a path which ends like this one has for the placeholders that are whole segments. */
    public List<Pair> valuesIn(String rawPath) {
        List<String> templates = List.of(path.split("/", -1));
        List<String> all = List.of(rawPath.split("/", -1));
        if (all.size() < templates.size()) {
            return List.of();
        }
        Stream.Builder<Pair> values = Stream.builder();
        for (int i = 1; i < templates.size(); i++) {
            String segment = all.get(all.size() - templates.size() + i);
            Matcher placeholder = PLACEHOLDER.matcher(templates.get(i));
            if (placeholder.matches()) {
                values.add(new Pair(bare(placeholder.group(1)), Pair.decode(segment.replace("+", "%2B"))));
            } else if (!templates.get(i).equals(segment)) {
                return List.of();
            }
        }
        return values.build().toList();
    }

    private static String fill(String template, Function<String, String> values) {
        return PART.matcher(template)
                .replaceAll(part -> Matcher.quoteReplacement(
                        part.group(1) == null ? Urls.encode(part.group()) : values.apply(bare(part.group(1)))));
    }
}
