package dev.codemode.runtime.internal.journal;

/** What became of a call. The names are stored. */
public enum CallState {
    /** It was sent and answered, or answered from the cache. */
    DONE,
    /** It was answered from an earlier run of its chain. */
    REUSED,
    /** It was refused, by the gateway or by the tool, and is taken to have had no effect. */
    FAILED,
    /** It was sent, or was just about to be, and no answer came. */
    UNKNOWN,
    /** A dry run held it back. */
    HELD,
    /** It waits for approval. */
    PENDING,
    /** It was held back once, because it differs from a write that an earlier run made. */
    CHANGED,
    /** A read that a look-ahead made. What a person was then shown may rest on its answer. */
    PREVIEW,
    /** A read that the gateway made for itself. */
    CHECKED
}
