package dev.codemode.runtime.internal.journal;

/** What a person has said about a call. The names are stored. */
public enum Decision {
    APPROVED,
    REJECTED,
    UNDECIDED
}
