package dev.codemode.catalog.internal;

import dev.codemode.catalog.Text;

/** Tells everyday words from made-up ones, by the 30,000 that the search model knows. Loaded on first use. */
public final class EnglishWords {
    private static final String TOKENIZER = read("/all-minilm-l6-v2-q-tokenizer.json");

    private EnglishWords() {}

    /** The word is in lower case. None is known if a program has left the model out. */
    public static boolean has(String word) {
        return TOKENIZER.contains('"' + word + "\":");
    }

    private static String read(String resource) {
        return EnglishWords.class.getResource(resource) == null ? "" : Text.resource(EnglishWords.class, resource);
    }
}
