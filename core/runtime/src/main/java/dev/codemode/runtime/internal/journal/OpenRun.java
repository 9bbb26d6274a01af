package dev.codemode.runtime.internal.journal;

/** A run that has its place in the journal: where to record it, and what its chain did before. */
public record OpenRun(NewRun run, RunChain chain, RunLog log, ChainRecord before) {}
