package dev.codemode.runtime;

/**
 * A run that is about to start.
 *
 * @param argumentJson empty if it has none
 */
record NewRun(String id, String session, boolean dryRun, String code, String argumentJson) {}
