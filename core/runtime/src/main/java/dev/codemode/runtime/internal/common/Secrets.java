package dev.codemode.runtime.internal.common;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.codemode.catalog.Json;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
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

    /** What stands before a value that is given as a password, in JSON within JSON too. */
    private static final String PASSWORD_LABEL =
            "(?i:password|passwd|pwd|pass|secret|token|bearer)[\"'\\\\]{0,4}(?: ?[:=] ?| )[\"'\\\\]{0,4}";

    private static final Pattern PASSWORD_KEY = Pattern.compile("(?i)(password|passwd|pwd|pass|secret|token)$");

    /** What is hidden in data, and what in declarations. */
    private record Hidden(Pattern inData, Pattern inDeclarations) {
        static Hidden of(Collection<String> forms, Set<String> serverNames) {
            StringJoiner inData = new StringJoiner("|");
            StringJoiner inDeclarations = new StringJoiner("|");
            forms.stream()
                    .sorted(Comparator.comparingInt(String::length).reversed())
                    .forEach(form -> {
                        SecretKind kind = SecretKind.of(form, serverNames);
                        String text = Pattern.quote(form);
                        String inAddress = "(?<=:)" + text + "(?=@)";
                        inData.add(
                                kind == SecretKind.PUBLIC_WORD
                                        ? inAddress + "|(?=" + text + ")(?<=" + PASSWORD_LABEL + ")" + text
                                        : text);
                        inDeclarations.add(kind == SecretKind.DISTINCTIVE ? text : inAddress);
                    });
            return new Hidden(Pattern.compile(inData.toString()), Pattern.compile(inDeclarations.toString()));
        }
    }

    /** Every form of every secret. */
    private record Forms(
            Map<String, String> labelsByText, Map<String, String> textsByLabel, Pattern any, Lazy<Hidden> hidden) {
        static Forms of(Stream<Map.Entry<String, String>> valuesByLabel, Set<String> serverNames) {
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
                            .collect(joining("|"))),
                    new Lazy<>(() -> Hidden.of(labelsByText.keySet(), serverNames)));
        }
    }

    private final Map<String, String> current = new TreeMap<>();
    private final Map<String, String> previous = new TreeMap<>();
    private final BiConsumer<String, String> listener;
    private Set<String> serverNames = Set.of();
    private volatile @Nullable Forms forms;

    public Secrets() {
        this((_, _) -> {});
    }

    /** @param listener is told of each secret, by its label */
    public Secrets(BiConsumer<String, String> listener) {
        this.listener = listener;
    }

    /** The value that this one replaces stays a secret, since calls that were made with it may still be under way. */
    public synchronized void learn(String label, String value) {
        String before = current.put(label, value);
        if (!value.equals(before)) {
            Optional.ofNullable(before).ifPresent(old -> previous.put(label, old));
            listener.accept(label, value);
            forms = null;
        }
    }

    /** Every script and reply spells these out, so a secret that is part of one cannot be hidden there. */
    public synchronized void learnServerNames(Collection<String> names) {
        serverNames = Set.copyOf(names);
        forms = null;
    }

    /** By their labels, the secrets that are not hidden everywhere. */
    public synchronized Map<String, SecretKind> words() {
        Map<String, SecretKind> words = new TreeMap<>();
        current.forEach((label, value) -> words.put(label, SecretKind.of(value, serverNames)));
        words.values().removeIf(kind -> kind == SecretKind.DISTINCTIVE);
        return words;
    }

    public String redact(String text) {
        return hasAnyForm(text) ? forms().hidden().get().inData().matcher(text).replaceAll(REDACTED) : text;
    }

    public JsonNode redact(JsonNode value) {
        if (forms().labelsByText().isEmpty()) {
            return value;
        }
        JsonNode redacted = redactScalars(value, this::redact);
        redactByKey(redacted);
        return redacted;
    }

    /** For names, declarations and markup, which a secret that is a common word would tear holes in. */
    public String redactDeclarations(String text) {
        return hasAnyForm(text)
                ? forms().hidden().get().inDeclarations().matcher(text).replaceAll(REDACTED)
                : text;
    }

    public JsonNode redactDeclarations(JsonNode value) {
        return forms().labelsByText().isEmpty() ? value : redactScalars(value, this::redactDeclarations);
    }

    public String seal(String text) {
        String escaped = text.replace(OPEN, OPEN + CLOSE);
        if (!hasAnyForm(escaped)) {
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

    /** Whether {@link #redact} would change the text. */
    public boolean occursIn(String text) {
        return hasAnyForm(text) && forms().hidden().get().inData().matcher(text).find();
    }

    private JsonNode redactScalars(JsonNode value, UnaryOperator<String> how) {
        return JsonTrees.mapScalars(value, scalar -> {
            String text = scalar.asString();
            String redacted = how.apply(text);
            return redacted.equals(text) ? scalar : Json.string(redacted);
        });
    }

    /** A public word is left by {@link #redactScalars}, which does not see the key that it stands under. */
    private void redactByKey(JsonNode value) {
        value.forEach(this::redactByKey);
        for (Map.Entry<String, JsonNode> member : value.properties()) {
            if (forms().labelsByText().containsKey(Json.text(member.getValue()))
                    && PASSWORD_KEY.matcher(member.getKey()).find()) {
                member.setValue(Json.string(REDACTED));
            }
        }
    }

    private boolean hasAnyForm(String text) {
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
        Forms made = Forms.of(Stream.concat(current.entrySet().stream(), previous.entrySet().stream()), serverNames);
        forms = made;
        return made;
    }

    private static String escaped(String text) {
        String quoted = Json.write(Json.string(text));
        return quoted.substring(1, quoted.length() - 1);
    }
}
