package dev.codemode.snippets.internal;

import static java.util.stream.Collectors.toSet;

import dev.codemode.snippets.internal.RecordedRun.Call;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Which of a run's calls a script makes when it is played on that run's journal. */
final class Replay {
    private final List<Call> recorded;
    private final int firstWrite;
    private final BitSet made = new BitSet();
    private boolean hasWritten;
    private @Nullable Call missed;
    private @Nullable JsonNode result;

    Replay(List<Call> recorded) {
        this.recorded = recorded;
        this.firstWrite =
                (int) recorded.stream().takeWhile(call -> !call.writes()).count();
    }

    /** Before any write, a read may be made more often than it was recorded. */
    synchronized OptionalInt answer(Call call) {
        if (missed != null) {
            return OptionalInt.empty();
        }
        hasWritten |= call.writes();
        OptionalInt index = sameAs(call).filter(each -> !made.get(each)).findFirst();
        if (index.isEmpty() && !hasWritten) {
            index = sameAs(call).findFirst();
        }
        index.ifPresentOrElse(made::set, () -> missed = call);
        return index;
    }

    synchronized void returned(JsonNode value) {
        result = value;
    }

    /** What the script returned, provided that it made the run's calls and no others. */
    synchronized Optional<JsonNode> result() {
        return Optional.ofNullable(result).filter(_ -> missed == null && unmade().isEmpty());
    }

    /** The first call that the journal has no answer to. */
    synchronized Optional<Call> missed() {
        return Optional.ofNullable(missed);
    }

    /** The recorded calls that the script has not made, other than those that add nothing to what a run does. */
    synchronized List<Call> unmade() {
        Set<String> digests =
                made.stream().mapToObj(index -> recorded.get(index).digest()).collect(toSet());
        return IntStream.range(0, recorded.size())
                .filter(index -> !made.get(index))
                .filter(index -> recorded.get(index).writes()
                        || !(digests.contains(recorded.get(index).digest()) || readsBack(index)))
                .mapToObj(recorded::get)
                .toList();
    }

    synchronized int progress() {
        return made.cardinality();
    }

    /** Whether the script read what the run read at first, and then wrote something else or returned. */
    synchronized boolean wentItsOwnWay() {
        return (missed == null ? result != null : missed.writes())
                && Collections.disjoint(unmade(), recorded.subList(0, firstWrite));
    }

    private IntStream sameAs(Call call) {
        return IntStream.range(0, recorded.size())
                .filter(index -> recorded.get(index).digest().equals(call.digest()));
    }

    /** Whether the read looks at nothing but what was written before it, as a script does to check its work. */
    private boolean readsBack(int index) {
        return index > firstWrite
                && Scalars.in(recorded.get(index).arguments())
                        .map(Scalars::text)
                        .allMatch(text -> recorded.subList(firstWrite, index).stream()
                                .filter(Call::writes)
                                .flatMap(write -> Scalars.in(write.arguments()))
                                .anyMatch(written -> Words.occurs(text, Scalars.text(written))));
    }
}
