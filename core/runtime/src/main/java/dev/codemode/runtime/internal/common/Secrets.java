package dev.codemode.runtime.internal.common;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import java.net.URLEncoder;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Keeps configured secrets out of what is shown and what is stored. Stored text is sealed rather than redacted: a
 * secret is replaced by its label, so that a resumed script gets the very values that it got the first time.
 */
public final class Secrets {
    public static final String REDACTED = "[redacted]";

    /** Around a label. JSON cannot hold these unescaped, and other text has its own escaped as an empty label. */
    private static final String OPEN = "\u0001";

    private static final String CLOSE = "\u0002";
    private static final Pattern SEALED = Pattern.compile(OPEN + "([^" + CLOSE + "]*)" + CLOSE);

    /** Every form of every secret. */
    private record Forms(Map<String, String> labelsByText, Map<String, String> textsByLabel, Pattern any) {
        static Forms of(Stream<Map.Entry<String, String>> valuesByLabel) {
            Map<String, String> labelsByText = new HashMap<>();
            Map<String, String> textsByLabel = new HashMap<>(Map.of("", OPEN));
            valuesByLabel.forEach(secret -> {
                String value = secret.getValue();
                // A result is JSON, and its text is often JSON again.
                List<String> forms =
                        List.of(value, escaped(value), escaped(escaped(value)), URLEncoder.encode(value, UTF_8));
                for (int i = 0; i < forms.size(); i++) {
                    String formLabel = escaped(secret.getKey()) + "/" + i;
                    labelsByText.putIfAbsent(forms.get(i), formLabel);
                    textsByLabel.putIfAbsent(formLabel, forms.get(i));
                }
            });
            return new Forms(
                    labelsByText,
                    textsByLabel,
                    Pattern.compile(labelsByText.keySet().stream()
                            .sorted(Comparator.comparingInt(String::length).reversed())
                            .map(Pattern::quote)
                            .collect(joining("|"))));
        }
    }

    private final Map<String, String> current = new TreeMap<>();
    private final Map<String, String> previous = new TreeMap<>();
    private volatile @Nullable Forms forms;

    /** The value that this one replaces stays a secret, since calls that were made with it may still be under way. */
    public synchronized void learn(String label, String value) {
        String before = current.put(label, value);
        if (!value.equals(before)) {
            Optional.ofNullable(before).ifPresent(old -> previous.put(label, old));
            forms = null;
        }
    }

    public String redact(String text) {
        return occursIn(text) ? forms().any().matcher(text).replaceAll(REDACTED) : text;
    }

    public JsonNode redact(JsonNode value) {
        if (forms().labelsByText().isEmpty()) {
            return value;
        }
        return JsonTrees.mapScalars(
                value, scalar -> occursIn(scalar.asString()) ? Json.string(redact(scalar.asString())) : scalar);
    }

    public String seal(String text) {
        String escaped = text.replace(OPEN, OPEN + CLOSE);
        if (!occursIn(escaped)) {
            return escaped;
        }
        Forms known = forms();
        return known.any()
                .matcher(escaped)
                .replaceAll(secret ->
                        Matcher.quoteReplacement(OPEN + known.labelsByText().get(secret.group()) + CLOSE));
    }

    /** A secret that is no longer configured stays hidden. */
    public String unseal(String text) {
        if (!text.contains(OPEN)) {
            return text;
        }
        return SEALED.matcher(text)
                .replaceAll(label ->
                        Matcher.quoteReplacement(forms().textsByLabel().getOrDefault(label.group(1), REDACTED)));
    }

    public boolean occursIn(String text) {
        for (String form : forms().labelsByText().keySet()) {
            if (text.contains(form)) {
                return true;
            }
        }
        return false;
    }

    private Forms forms() {
        Forms known = forms;
        return known == null ? makeForms() : known;
    }

    private synchronized Forms makeForms() {
        Forms made = Forms.of(Stream.concat(current.entrySet().stream(), previous.entrySet().stream()));
        forms = made;
        return made;
    }

    private static String escaped(String text) {
        String quoted = Json.write(Json.string(text));
        return quoted.substring(1, quoted.length() - 1);
    }
}
