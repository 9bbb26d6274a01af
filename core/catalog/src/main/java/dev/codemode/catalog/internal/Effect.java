package dev.codemode.catalog.internal;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Whether a phrase speaks of reading or of changing. It is a guess that is good enough to order hits by, no more. */
public enum Effect {
    READ,
    WRITE,
    UNKNOWN;

    private static final Set<String> ARTICLES = Set.of("a", "an", "the");

    /** By its first word. One that may be a noun, as in "commit history", is a verb only if an article follows. */
    public static Effect of(String phrase) {
        List<String> words = Stems.words(phrase);
        Verb verb = words.isEmpty() ? Verb.NONE : Verb.of(words.getFirst().toLowerCase(Locale.ROOT));
        if (verb == Verb.WRITE || (verb == Verb.WRITE_OR_NOUN && words.size() > 1 && ARTICLES.contains(words.get(1)))) {
            return WRITE;
        }
        return verb == Verb.READ ? READ : UNKNOWN;
    }

    public boolean isContraryTo(Effect other) {
        return this != other && this != UNKNOWN && other != UNKNOWN;
    }
}
