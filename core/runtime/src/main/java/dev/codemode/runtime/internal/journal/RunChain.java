package dev.codemode.runtime.internal.journal;

import dev.codemode.sandbox.Script;

/**
 * A run and its resumes, with what they all start from. The store calls it a family.
 *
 * @param id that of its first run
 * @param historySession whose {@code $results} its runs see: those of the session that the first was in
 */
public record RunChain(String id, Script.Origin origin, String historySession, String owner) {}
