package dev.codemode.runtime.internal.journal;

import dev.codemode.sandbox.Event;
import java.util.List;

/** What it takes to play one stored run again: its start, the order of its events, and its own calls. */
public record Recording(RunChain chain, StoredRun run, List<Event> events, List<PastCall> calls) {}
