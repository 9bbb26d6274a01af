package dev.codemode.runtime.internal.run;

import dev.codemode.runtime.internal.tools.SnippetEntry;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Outcome;
import dev.codemode.snippets.Header;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The snippets of one run. It gets the same version each time that it asks, so that a replay does the same. */
public final class RunSnippets {
    private static final Set<ErrorCode> RUNAWAYS =
            Set.of(ErrorCode.TIMEOUT, ErrorCode.MEMORY_LIMIT, ErrorCode.LIMIT_EXCEEDED);

    private final Map<String, String> pinnedSources;
    private final Map<String, SnippetEntry> found = new ConcurrentHashMap<>();
    private final Map<String, String> givenSources = new ConcurrentHashMap<>();

    /** A run that carries on after a pause is pinned, by key, to the sources that it had before. */
    RunSnippets(Map<String, String> pinnedSources) {
        this.pinnedSources = pinnedSources;
    }

    Optional<SnippetEntry> foundBefore(String spelling) {
        return Optional.ofNullable(found.get(Header.keyOf(spelling)));
    }

    SnippetEntry keep(String spelling, SnippetEntry entry) {
        found.put(Header.keyOf(spelling), entry);
        found.put(entry.snippet().key(), entry);
        return entry;
    }

    /** The source that the run is to use for a snippet that was kept. */
    String give(SnippetEntry entry) {
        return givenSources.computeIfAbsent(
                entry.snippet().key(),
                key -> Stream.concat(
                                Stream.of(key), entry.formerNames().stream().map(Header::keyOf))
                        .flatMap(known -> Stream.ofNullable(pinnedSources.get(known)))
                        .findFirst()
                        .orElse(entry.snippet().source()));
    }

    /** By key. */
    Map<String, String> givenSources() {
        return givenSources;
    }

    /** Those that were given, and have ended. */
    List<FinishedRun.UsedSnippet> ended(Outcome outcome) {
        List<FinishedRun.UsedSnippet> ended = new ArrayList<>();
        givenSources.forEach((key, source) -> useOf(key, outcome)
                .ifPresent(use ->
                        ended.add(new FinishedRun.UsedSnippet(Objects.requireNonNull(found.get(key)), source, use))));
        return ended;
    }

    /** A snippet that was still going when the run hit a limit has failed; one that was paused has not ended. */
    private static Optional<Outcome.SnippetUse> useOf(String key, Outcome outcome) {
        return outcome.snippetUses().stream()
                .filter(use -> Header.keyOf(use.name()).equals(key))
                .findFirst()
                .or(() -> outcome.ending() instanceof Outcome.Failed failed
                                && RUNAWAYS.contains(failed.failure().code())
                        ? Optional.of(new Outcome.SnippetUse(
                                key,
                                false,
                                "",
                                failed.failure().code().name(),
                                failed.failure().message()))
                        : Optional.empty());
    }
}
