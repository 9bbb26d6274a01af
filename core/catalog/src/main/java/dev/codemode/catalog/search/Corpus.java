package dev.codemode.catalog.search;

import dev.codemode.catalog.Identifiers;
import dev.codemode.catalog.NamedTool;
import dev.codemode.catalog.internal.Effect;
import java.util.List;
import java.util.stream.IntStream;

/** What is worked out once for a list of tools. Each list here is in the tools' order. */
final class Corpus {
    /** The opening of a description says what a tool does. More takes longer to embed, and blurs the vector. */
    private static final int PASSAGE_CHARS = 200;

    private final List<ToolText> texts;
    private final List<Prose> descriptions;
    private final List<String> foldedNames;
    private final List<String> foldedTitles;
    private final List<Effect> effects;
    private final WordIndex words;

    private List<Vectors.Passage> passages = List.of();

    /** The latest list that had these texts. */
    private volatile List<NamedTool> tools;

    Corpus(List<NamedTool> tools) {
        this.tools = List.copyOf(tools);
        texts = tools.stream().map(ToolText::of).toList();
        descriptions = texts.stream().map(text -> Prose.of(text.description())).toList();
        foldedNames = texts.stream().map(text -> Identifiers.fold(text.name())).toList();
        foldedTitles = descriptions.stream()
                .map(description -> Identifiers.fold(description.title()))
                .toList();
        effects = IntStream.range(0, texts.size())
                .mapToObj(i -> effectOf(texts.get(i).name(), descriptions.get(i).title()))
                .toList();
        words = new WordIndex(texts, descriptions);
    }

    static Vectors.Passage passage(String name, Prose description) {
        return Vectors.Passage.of(Prose.spaced(name) + ": " + description.opening(PASSAGE_CHARS));
    }

    /** Whether a search would read the same of these tools. If so they are kept, and the earlier ones are let go. */
    @SuppressWarnings("ReferenceEquality") // A tool's equals walks its schemas, which may be huge.
    boolean adopt(List<NamedTool> others) {
        List<NamedTool> known = tools;
        boolean isSame = others.size() == known.size()
                && IntStream.range(0, known.size())
                        .allMatch(i -> others.get(i) == known.get(i)
                                || ToolText.of(others.get(i)).equals(texts.get(i)));
        if (isSame) {
            tools = List.copyOf(others);
        }
        return isSame;
    }

    WordIndex words() {
        return words;
    }

    /** Made when first needed, since a search by words alone does without. */
    synchronized List<Vectors.Passage> passages() {
        if (passages.isEmpty()) {
            passages = IntStream.range(0, texts.size())
                    .mapToObj(i ->
                            passage(texts.get(i).server() + " " + texts.get(i).name(), descriptions.get(i)))
                    .toList();
        }
        return passages;
    }

    /** By its marks, or else by its words. */
    Effect effect(NamedTool named, int tool) {
        if (!named.tool().isMarked()) {
            return effects.get(tool);
        }
        return named.tool().traits().readOnly() ? Effect.READ : Effect.WRITE;
    }

    boolean isDeprecated(int tool) {
        return texts.get(tool).isDeprecated();
    }

    /** For each tool, 2 if the query is its name or its summary, 1 if it is but for case and punctuation, else 0. */
    int[] exactness(List<NamedTool> named, String query) {
        String lines = ToolText.withoutMark(query);
        String folded = Identifiers.fold(lines);
        boolean mayBePath = query.contains(".");
        int[] exactness = new int[texts.size()];
        for (int i = 0; i < exactness.length; i++) {
            NamedTool tool = named.get(i);
            if (tool.tool().name().equals(query)
                    || tool.identifier().equals(query)
                    || (mayBePath
                            && (tool.path().equals(query) || tool.exactPath().equals(query)))
                    || texts.get(i).opensWith(lines)) {
                exactness[i] = 2;
            } else if (!folded.isEmpty()
                    && (foldedNames.get(i).equals(folded)
                            || foldedTitles.get(i).equals(folded)
                            || (folded.endsWith(foldedNames.get(i))
                                    && Identifiers.fold(tool.exactPath()).equals(folded)))) {
                exactness[i] = 1;
            }
        }
        return exactness;
    }

    private static Effect effectOf(String name, String title) {
        Effect stated = Effect.of(title);
        return stated == Effect.UNKNOWN ? Effect.of(Prose.spaced(name)) : stated;
    }
}
