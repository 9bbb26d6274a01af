package dev.codemode.catalog.search;

import dev.codemode.catalog.internal.Stems;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * BM25F over tools' names, descriptions and parameters: a word's weighted counts in the fields are added before they
 * saturate. The first query waits for this to be built, so each distinct word is stemmed only once.
 */
final class WordIndex {
    private static final double SATURATION = 1.2;
    private static final double LENGTH_NORMALISATION = 0.75;
    private static final double WEIGHT_OF_SYNONYM = 0.7;

    private enum Field {
        SERVER(1),
        NAME(2),
        GROUP(0.5),
        TITLE(2),
        REST(0.5),
        PARAMETERS(0.15);

        private final double weight;

        Field(double weight) {
            this.weight = weight;
        }
    }

    /**
     * For each tool, in order.
     *
     * @param scores 0 if it has none of the query's words
     * @param agreement 1 if its name or its title has just the query's words, and less the more they differ
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and boxing thousands of scores would cost.
    record Matches(double[] scores, double[] agreement) {}

    /** The tools that have a stem, in order, with its weighted count in each. */
    private static final class Postings {
        int[] tools = new int[2];
        float[] counts = new float[2];
        int size;

        void add(int tool, double count) {
            if (size == 0 || tools[size - 1] != tool) {
                if (size == tools.length) {
                    tools = Arrays.copyOf(tools, size * 2);
                    counts = Arrays.copyOf(counts, size * 2);
                }
                tools[size++] = tool;
            }
            counts[size - 1] += (float) count;
        }
    }

    private final Map<String, Postings> byStem = new HashMap<>();
    private final List<List<Postings>> names;
    private final List<List<Postings>> titles;
    private final int size;

    WordIndex(List<ToolText> tools, List<Prose> descriptions) {
        size = tools.size();
        Map<String, List<Postings>> byWord = new HashMap<>();
        Map<String, List<Postings>> byText = new HashMap<>();
        Map<Field, List<List<Postings>>> byField = new EnumMap<>(Field.class);
        Map<Field, Double> meanLengths = new EnumMap<>(Field.class);
        for (Field field : Field.values()) {
            List<List<Postings>> ofTools = new ArrayList<>();
            double length = 0;
            for (int tool = 0; tool < size; tool++) {
                List<Postings> stems = new ArrayList<>();
                for (String text : textsOf(field, tools.get(tool), descriptions.get(tool))) {
                    stems.addAll(byText.computeIfAbsent(text, _ -> stemsOf(text, byWord)));
                }
                ofTools.add(stems);
                length += stems.size();
            }
            byField.put(field, ofTools);
            meanLengths.put(field, Math.max(1, length / Math.max(1, size)));
        }
        names = byField.getOrDefault(Field.NAME, List.of());
        titles = byField.getOrDefault(Field.TITLE, List.of());
        for (int tool = 0; tool < size; tool++) {
            for (Map.Entry<Field, List<List<Postings>>> field : byField.entrySet()) {
                List<Postings> stems = field.getValue().get(tool);
                double length = stems.size() / meanLengths.getOrDefault(field.getKey(), 1.0);
                double count = field.getKey().weight / (1 - LENGTH_NORMALISATION + LENGTH_NORMALISATION * length);
                for (Postings stem : stems) {
                    stem.add(tool, count);
                }
            }
        }
    }

    Matches match(String query) {
        double[] scores = new double[size];
        Map<String, List<String>> synonyms = Synonyms.byStem(query);
        Set<String> stems = Stems.ofQuery(query);
        // For each word of the query, its own stem and those of its synonyms.
        List<List<Postings>> asked = new ArrayList<>();
        for (String stem : stems) {
            List<Postings> forms = new ArrayList<>(List.of(byStem.getOrDefault(stem, new Postings())));
            synonyms.getOrDefault(stem, List.of()).stream()
                    .filter(byStem::containsKey)
                    .map(byStem::get)
                    .forEach(forms::add);
            double[] best = bestOf(forms);
            Arrays.setAll(scores, tool -> scores[tool] + best[tool]);
            asked.add(forms);
        }
        Set<Postings> all = asked.stream().flatMap(List::stream).collect(Collectors.toSet());
        double[] agreement = new double[size];
        for (int tool = 0; tool < size; tool++) {
            if (scores[tool] > 0) {
                agreement[tool] =
                        Math.max(agreement(names.get(tool), asked, all), agreement(titles.get(tool), asked, all));
            }
        }
        return new Matches(scores, agreement);
    }

    boolean has(String word) {
        return Stems.of(word).stream().anyMatch(byStem::containsKey);
    }

    /** A word and its synonyms count once, as the best of them. */
    private double[] bestOf(List<Postings> forms) {
        double[] best = new double[size];
        double weight = 1;
        for (Postings form : forms) {
            double full = weight * rarity(form);
            for (int i = 0; i < form.size; i++) {
                int tool = form.tools[i];
                best[tool] = Math.max(best[tool], full * form.counts[i] / (form.counts[i] + SATURATION));
            }
            weight = WEIGHT_OF_SYNONYM;
        }
        return best;
    }

    /** The share of the phrase that the query has, times the share of the query that the phrase has. Squared, since only a close fit says much. */
    private double agreement(List<Postings> phrase, List<List<Postings>> asked, Set<Postings> allAsked) {
        double shared = 0;
        double whole = 0;
        for (Postings stem : phrase) {
            double rarity = rarity(stem);
            whole += rarity;
            shared += allAsked.contains(stem) ? rarity : 0;
        }
        if (shared == 0) {
            return 0;
        }
        int found = 0;
        for (List<Postings> forms : asked) {
            found += Collections.disjoint(forms, phrase) ? 0 : 1;
        }
        return Math.pow(shared / whole * found / asked.size(), 2);
    }

    private double rarity(Postings stem) {
        return Math.log(1 + (size - stem.size + 0.5) / (stem.size + 0.5));
    }

    private List<Postings> stemsOf(String text, Map<String, List<Postings>> byWord) {
        List<Postings> stems = new ArrayList<>();
        for (String word : Stems.words(text)) {
            for (Postings stem : byWord.computeIfAbsent(word, this::stemsOfWord)) {
                stems.add(stem);
            }
        }
        return stems;
    }

    private List<Postings> stemsOfWord(String word) {
        List<Postings> stems = new ArrayList<>();
        for (String stem : Stems.of(word)) {
            stems.add(byStem.computeIfAbsent(stem, _ -> new Postings()));
        }
        return stems;
    }

    private static List<String> textsOf(Field field, ToolText tool, Prose description) {
        return switch (field) {
            case SERVER -> List.of(tool.server());
            case NAME -> List.of(Prose.spaced(tool.name()));
            case GROUP -> List.of(tool.group());
            case TITLE -> List.of(description.title());
            case REST -> List.of(description.rest());
            case PARAMETERS -> tool.parameters();
        };
    }
}
