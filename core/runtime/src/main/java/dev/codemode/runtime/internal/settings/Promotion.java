package dev.codemode.runtime.internal.settings;

/** The setting {@code promotion}: what becomes of a script that would make a snippet. */
public enum Promotion {
    /** It is saved. */
    AUTO,
    /** It waits for a person, as a candidate. */
    REVIEW,
    OFF
}
