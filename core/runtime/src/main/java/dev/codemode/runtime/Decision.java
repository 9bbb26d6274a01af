package dev.codemode.runtime;

/** What a person has said about a call. The names are stored. */
enum Decision {
    APPROVED,
    REJECTED,
    UNDECIDED
}
