package dev.codemode.runtime.internal.journal;

import dev.codemode.sandbox.Event;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What it takes to play one stored run again: its start, the order of its events, and its own calls. */
public record Recording(RunChain chain, String argumentJson, List<Event> events, List<PastCall> calls) {
    /** The exact paths of the tools that it called. */
    public Set<String> toolPaths() {
        return calls.stream().map(PastCall::exactTool).collect(Collectors.toSet());
    }
}
