package dev.codemode.compatibility;

import static java.util.stream.Collectors.toCollection;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Finds the keys that a release knows and the example configuration lacks, by offering it every word that it holds. */
final class UnusedSettings {
    private static final String UNKNOWN = "unheard_of";
    private static final Pattern REFUSAL = Pattern.compile("line \\d+: (\\S+) is (not a setting|unknown|not part of)");
    private static final Pattern FINDING = Pattern.compile("line \\d+: (\\S+) ");

    private final Settings settings;
    private final JsonNode example;

    UnusedSettings(Settings settings) {
        this.settings = settings;
        this.example = settings.example();
    }

    /** A key that one server's entry has counts for all entries, and likewise for triggers and the rest. */
    Set<String> find(JarStrings strings) throws IOException, InterruptedException {
        Set<String> probes = Settings.places(example).stream()
                .filter(place -> example.at(Settings.pointer(place)).isObject())
                .map(place -> place + "." + UNKNOWN)
                .collect(toCollection(TreeSet::new));
        Set<String> kinds = new HashSet<>();
        // A literal may hold several keys, with spaces between them.
        List<String> words = strings.find("^[a-z][\\w ]*$").stream()
                .flatMap(literal -> Stream.of(literal.split(" ", -1)))
                .filter(word -> word.matches("[a-z]\\w*"))
                .toList();
        List<String> used =
                Settings.places(example).stream().map(UnusedSettings::general).toList();
        Set<String> unused = new TreeSet<>();
        for (String probe : refused(probes)) {
            if (kinds.add(general(probe))) {
                Set<String> candidates = words.stream()
                        .map(word -> probe.replace(UNKNOWN, word))
                        .filter(place -> !used.contains(general(place)))
                        .collect(toCollection(TreeSet::new));
                candidates.removeAll(refused(candidates));
                unused.addAll(candidates);
            }
        }
        return unused;
    }

    /** Problems hide warnings, so the keys that were remarked on are taken out, and the rest offered again. */
    private Set<String> refused(Set<String> places) throws IOException, InterruptedException {
        Set<String> refused = new TreeSet<>();
        Set<String> offered = new HashSet<>(places);
        String report;
        do {
            JsonNode configuration = example.deepCopy();
            offered.stream()
                    .map(Settings::pointer)
                    .forEach(key -> configuration
                            .withObject(key.head())
                            .putNull(key.last().getMatchingProperty()));
            report = settings.validate(configuration).text();
            named(REFUSAL, report).forEach(refused::add);
        } while (offered.removeAll(named(FINDING, report).collect(toCollection(HashSet::new))));
        return refused;
    }

    private static Stream<String> named(Pattern finding, String report) {
        return finding.matcher(report).results().map(found -> found.group(1));
    }

    private static String general(String place) {
        return place.replaceAll("\\[\\d+]", "[]")
                .replaceFirst("^(mcpServers|servers|mcp_servers|mcp)\\.\\w+", "SERVER")
                .replaceAll("\\.(triggers|commands)\\.\\w+", ".$1.NAME");
    }
}
