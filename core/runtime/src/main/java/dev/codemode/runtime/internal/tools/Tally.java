package dev.codemode.runtime.internal.tools;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Counts things until a lesson gets to them, so that many runs make one lesson while the learner is behind. */
final class Tally<T> {
    private final Learner.Lane learner;
    private final Consumer<Map<T, Integer>> lesson;
    private @Nullable Map<T, Integer> open;

    Tally(Learner.Lane learner, Consumer<Map<T, Integer>> lesson) {
        this.learner = learner;
        this.lesson = lesson;
    }

    synchronized void add(Collection<T> things) {
        if (open == null) {
            Map<T, Integer> counts = new HashMap<>();
            if (!learner.later(0, () -> lesson.accept(take(counts)))) {
                return;
            }
            open = counts;
        }
        for (T thing : things) {
            open.merge(thing, 1, Integer::sum);
        }
    }

    /** What is added from now on comes after the lessons that are waiting. */
    synchronized void cut() {
        open = null;
    }

    @SuppressWarnings("ReferenceEquality") // A later map may have equal counts.
    private synchronized Map<T, Integer> take(Map<T, Integer> counts) {
        open = open == counts ? null : open;
        return counts;
    }
}
