package dev.codemode.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;

/**
 * The settings that are read, as places in an example configuration, such as {@code codemode.policy[0].action}. One is
 * read if a value of the wrong type there is reported; that a key is merely tolerated would not show that.
 */
record Settings(Launcher launcher, JsonNode example) implements Surface {

    @Override
    public String name() {
        return "settings";
    }

    @Override
    public List<String> extract(JarStrings strings, List<String> given) throws IOException, InterruptedException {
        return confirmed(places(example).stream()
                .filter(place -> !place.endsWith("]") && isValue(example.at(pointer(place))))
                .toList());
    }

    /** A bad value can keep those beside it from being read, so the ones that were not reported get another turn. */
    @Override
    public List<String> missing(List<String> lines) throws IOException, InterruptedException {
        List<String> unreported = unreported(lines);
        return unreported.isEmpty() || unreported.equals(lines) ? unreported : missing(unreported);
    }

    private List<String> unreported(List<String> lines) throws IOException, InterruptedException {
        JsonNode spoilt = example.deepCopy();
        for (String place : lines) {
            JsonPointer pointer = pointer(place);
            spoilt.withObject(pointer.head())
                    .putArray(pointer.last().getMatchingProperty())
                    .addArray()
                    .addObject();
        }
        String report = validate(spoilt).text();
        return lines.stream()
                .filter(place -> !Pattern.compile(" " + Pattern.quote(place) + "(\\[0])* must ")
                        .matcher(report)
                        .find())
                .toList();
    }

    /** With {@code --json}: the problems, or else a report that has the warnings. */
    Launcher.Output validate(JsonNode configuration) throws IOException, InterruptedException {
        Path file = Files.createDirectories(launcher.folder()).resolve("settings.json");
        Json.write(file, configuration);
        Files.writeString(launcher.folder().resolve("empty.env"), "");
        return launcher.run(List.of("validate", "--json", "--config", file.toString()));
    }

    /** Every member and element at any depth, spelt as codemode's messages spell it. */
    static List<String> places(JsonNode configuration) {
        List<String> places = new ArrayList<>();
        configuration.forEachEntry((key, value) -> collect(key, value, places));
        return places;
    }

    static JsonPointer pointer(String place) {
        return JsonPointer.compile("/" + place.replace("]", "").replaceAll("[.\\[]", "/"));
    }

    private static void collect(String place, JsonNode node, List<String> places) {
        places.add(place);
        node.forEachEntry((key, value) -> collect(place + "." + key, value, places));
        for (int index = 0; node.isArray() && index < node.size(); index++) {
            collect(place + "[" + index + "]", node.path(index), places);
        }
    }

    private static boolean isValue(JsonNode node) {
        return node.isValueNode() || (node.isArray() && node.valueStream().noneMatch(JsonNode::isObject));
    }
}
