package dev.codemode.runtime;

/** A run that has its place in the journal: where to record it, and what its chain did before. */
record OpenRun(NewRun run, RunChain chain, RunLog log, EarlierCalls earlierCalls) {}
