package dev.codemode.connectors.config;

import dev.codemode.catalog.Glob;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Spelling;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;

/**
 * One value in a configuration. Reading it as the wrong type notes a problem and gives nothing, so that one pass finds
 * every problem. A null counts as absent.
 */
public final class Section {
    private static final int QUOTED_CHARS = 60;

    private final String path;
    private final JsonPointer pointer;
    private final JsonNode node;
    private final Diagnostics diagnostics;
    private final Path file;

    private Section(String path, JsonPointer pointer, JsonNode node, Diagnostics diagnostics, Path file) {
        this.file = file;
        this.path = path;
        this.pointer = pointer;
        this.node = node;
        this.diagnostics = diagnostics;
    }

    public static Section root(JsonNode node) {
        return root(node, Path.of(""), _ -> 0);
    }

    /** @param lineOf where in its file a value is, or 0 */
    static Section root(JsonNode node, Path file, ToIntFunction<JsonPointer> lineOf) {
        return new Section("", JsonPointer.empty(), node, new Diagnostics(lineOf), file);
    }

    /** The same place, as if it held this instead. */
    public Section holding(JsonNode other) {
        return new Section(path, pointer, other, diagnostics, file);
    }

    public String path() {
        return path;
    }

    public JsonNode node() {
        return node;
    }

    public boolean isPresent() {
        return !node.isMissingNode() && !node.isNull();
    }

    public Section get(String key) {
        return new Section(
                path.isEmpty() ? key : path + "." + key,
                pointer.appendProperty(key),
                node.path(key),
                diagnostics,
                file);
    }

    public List<String> keys() {
        return is(JsonNode::isObject, "an object") ? List.copyOf(node.propertyNames()) : List.of();
    }

    public List<Section> elements() {
        return IntStream.range(0, is(JsonNode::isArray, "an array") ? node.size() : 0)
                .mapToObj(index -> new Section(
                        path + "[" + index + "]", pointer.appendIndex(index), node.path(index), diagnostics, file))
                .toList();
    }

    public Optional<String> string() {
        return is(JsonNode::isString, "a string") ? Optional.of(node.stringValue()) : Optional.empty();
    }

    /** A string, or a number or boolean that was written without quotes. */
    public Optional<String> text() {
        return is(JsonNode::isValueNode, "a string") ? Optional.of(node.asString()) : Optional.empty();
    }

    /** An array of strings, or a single one. */
    public List<String> strings() {
        return node.isString()
                ? List.of(node.stringValue())
                : elements().stream()
                        .flatMap(element -> element.string().stream())
                        .toList();
    }

    /** Like {@link #strings}, each as a pattern. */
    public List<Glob> globs() {
        return strings().stream().map(Glob::new).toList();
    }

    /** An object whose values are read by {@link #text}. */
    public Map<String, String> texts() {
        Map<String, String> texts = new LinkedHashMap<>();
        keys().forEach(key -> get(key).text().ifPresent(text -> texts.put(key, text)));
        return texts;
    }

    public Optional<Boolean> bool() {
        return is(JsonNode::isBoolean, "true or false") ? Optional.of(node.booleanValue()) : Optional.empty();
    }

    public Optional<Integer> integer(int min, int max) {
        Predicate<JsonNode> inRange = value -> value.isNumber()
                && value.canConvertToExactIntegral()
                && value.doubleValue() >= min
                && value.doubleValue() <= max;
        return is(inRange, "a whole number from " + min + " to " + max)
                ? Optional.of(node.intValue())
                : Optional.empty();
    }

    public Optional<String> oneOf(List<String> choices) {
        return is(value -> choices.contains(Json.text(value)), "one of " + String.join(", ", choices))
                ? string()
                : Optional.empty();
    }

    /** One of the constants, by its name in lower case. */
    public <E extends Enum<E>> Optional<E> oneOf(E[] constants) {
        List<String> names = Stream.of(constants)
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toList();
        return oneOf(names).map(name -> constants[names.indexOf(name)]);
    }

    /**
     * A key that is nearly a known one is a problem, since ignoring a misspelt rule or limit would quietly lift it.
     * Any other may belong to a newer version, and is only a warning.
     */
    public void expectKeys(Collection<String> known) {
        for (String key : keys()) {
            if (!known.contains(key)) {
                Spelling.nearest(key, known)
                        .ifPresentOrElse(
                                near -> get(key).problem("is not a setting; did you mean " + near + "?"),
                                () -> get(key).warning("is not a setting, and is ignored"));
            }
        }
    }

    /** For where ignoring a key would change what is done: any other is a problem. */
    public void allowOnly(List<String> known) {
        keys().stream()
                .filter(key -> !known.contains(key))
                .forEach(key -> get(key).problem(Spelling.nearest(key, known)
                        .map(near -> "is unknown; did you mean " + near + "?")
                        .orElse("is unknown; there are " + String.join(", ", known))));
    }

    public Section required() {
        if (!isPresent()) {
            problem("is missing");
        }
        return this;
    }

    public void problem(String what) {
        diagnostics.addProblem(pointer, (path.isEmpty() ? "the configuration" : path) + " " + what);
    }

    /** For what is all but sure to be wrong, and has always been let through: a problem only to {@link #finishStrictly}. */
    public void mistake(String what) {
        diagnostics.addMistake(pointer, path + " " + what);
    }

    public void warning(String what) {
        diagnostics.addWarning(pointer, path + " " + what);
    }

    /** Throws if any section of this configuration had a problem, and otherwise returns the warnings. */
    public List<String> finish(String origin) {
        return diagnostics.finish(origin);
    }

    /** Like {@link #finish}, and throws for a {@link #mistake} too. */
    public List<String> finishStrictly(String origin) {
        diagnostics.countMistakesAsProblems();
        return finish(origin);
    }

    /** The warnings, and all else that is read differently here than by the client whose file it is. */
    public List<String> remarks() {
        return diagnostics.warningsAndNotes();
    }

    /** For what is worth telling once, when a file is imported, and not each time that it is read. */
    void note(String what) {
        diagnostics.addNote(pointer, (path + " " + what).strip());
    }

    /** The empty path if it is in no file. */
    public Path file() {
        return file;
    }

    private boolean is(Predicate<JsonNode> test, String expected) {
        if (isPresent() && !test.test(node)) {
            problem("must be " + expected + ", not " + shown());
            return false;
        }
        return isPresent();
    }

    /** What is in a container, or under a server's entry, may be a secret. */
    private String shown() {
        if (node.isContainer()) {
            return node.isArray() ? "an array" : "an object";
        }
        boolean quotable = !node.isString()
                || (path.startsWith("codemode")
                        && !path.matches("(?i).*(token|secret|key|database).*")
                        && node.stringValue().length() <= QUOTED_CHARS);
        return quotable ? Json.write(node) : "a string";
    }
}
