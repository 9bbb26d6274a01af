package dev.codemode.runtime.internal.journal;

/**
 * A run that is about to start.
 *
 * @param argumentJson empty if it has none
 * @param intent what it is for, or empty
 */
public record NewRun(String id, String session, boolean dryRun, String code, String argumentJson, String intent) {}
