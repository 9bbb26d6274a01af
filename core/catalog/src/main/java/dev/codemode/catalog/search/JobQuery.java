package dev.codemode.catalog.search;

import dev.codemode.catalog.Text;
import dev.codemode.catalog.internal.Actions;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A query, taken as the description of a job. A search ranks whatever there is; this says whether a job is the one that
 * was asked for at all.
 */
public final class JobQuery {
    private static final int MAX_CHARS = 500;

    /** The cosine at which two phrases are one job, although each has a word that the other lacks. */
    private static final double SAME_MEANING = 0.85;

    private static final double NEAR_MEANING = 0.65;

    /**
     * Something that does a job.
     *
     * @param title one sentence on what it does
     * @param name empty if it has none
     * @param tools the names of those that it calls
     * @param details whatever else is said of it
     */
    public record Job(String title, String name, String tools, String details) {}

    /** How many of the query's words a job has anywhere, and how many of its title's words the query has. */
    private record Overlap(int found, int asked, int shared, int titled) {
        double ofQuery() {
            return (double) found / Math.max(1, asked);
        }

        double ofTitle() {
            return (double) shared / Math.max(1, titled);
        }
    }

    private final String text;
    private final Set<String> words;
    private final Set<String> names;
    private final Actions actions;
    private final Vectors vectors;
    private Optional<float[]> vector = Optional.empty();

    JobQuery(String query, Vectors vectors) {
        this.text = Text.start(query, MAX_CHARS);
        this.words = JobWords.of(text);
        this.names = JobWords.namesIn(text);
        this.actions = Actions.in(text);
        this.vectors = vectors;
    }

    /** Pieces of its words in lower case, for a store to find candidates by. */
    public List<String> fragments() {
        return JobWords.fragments(text);
    }

    /** From 0 to 1, by words alone. It orders candidates. */
    public double likeness(Job job) {
        Overlap overlap = overlap(job);
        return (overlap.ofQuery() + overlap.ofTitle()) / 2;
    }

    /** Whether the job is the one asked for. In doubt it is not. */
    public boolean isDoneBy(Job job) {
        Set<String> name = JobWords.of(job.name());
        if (!words.isEmpty()
                && words.equals(name)
                && Actions.in(job.name()).sure().equals(actions.sure())) {
            return true;
        }
        if (!possibleActions(job).containsAll(actions.sure())
                || !actions.possible().containsAll(Actions.in(job.title()).sure())
                || !wordsOf(job)
                        .containsAll(words.stream()
                                .filter(JobWords.QUALIFIERS::contains)
                                .toList())
                || words.contains(JobWords.NOT) != JobWords.of(job.title()).contains(JobWords.NOT)) {
            return false;
        }
        Overlap overlap = overlap(job);
        if (overlap.ofQuery() == 1) {
            return (name.size() > 1 && words.containsAll(name))
                    || overlap.ofTitle() >= (overlap.shared() > 2 ? 0.5 : 0.66);
        }
        if (overlap.shared() < 2 || overlap.ofQuery() < 0.5) {
            return false;
        }
        // A word on each side that the other lacks may be a synonym, or "pending" in place of "delivered".
        return overlap.ofTitle() == 1
                ? overlap.ofQuery() >= 0.6
                : overlap.ofTitle() >= 0.5 && similarity(job) >= SAME_MEANING;
    }

    /** Whether the job is near enough for its script to be worth adapting. */
    public boolean isCloseTo(Job job) {
        Set<String> own = Actions.in(job.title()).sure();
        if ((!actions.sure().isEmpty() && Collections.disjoint(actions.sure(), possibleActions(job)))
                || (!own.isEmpty() && Collections.disjoint(own, actions.possible()))) {
            return false;
        }
        Overlap overlap = overlap(job);
        return (overlap.found() >= 2 && overlap.ofQuery() >= 0.5 && overlap.ofTitle() >= 0.4)
                || (words.size() > 1 && overlap.shared() > 0 && similarity(job) >= NEAR_MEANING);
    }

    private Overlap overlap(Job job) {
        Set<String> title = JobWords.of(job.title());
        Set<String> all = wordsOf(job);
        // A name that the job lacks is taken for an argument, unless the job has names of its own in its place.
        int arguments = JobWords.namesIn(job.title()).isEmpty()
                ? (int) names.stream()
                        .filter(name -> words.contains(name) && !all.contains(name))
                        .count()
                : 0;
        return new Overlap(countIn(all), words.size() - arguments, countIn(title), title.size());
    }

    private static Set<String> wordsOf(Job job) {
        return JobWords.of(String.join(" ", job.title(), job.name(), job.tools(), job.details()));
    }

    private int countIn(Set<String> others) {
        return (int) words.stream().filter(others::contains).count();
    }

    private static Set<String> possibleActions(Job job) {
        return Actions.in(String.join(" ", job.title(), job.name(), job.tools()))
                .possible();
    }

    /** 0 if the model does not work, or does not know the script that either is written in. */
    private double similarity(Job job) {
        if (!SentenceModel.canRead(text) || !SentenceModel.canRead(job.title())) {
            return 0;
        }
        vector = vector.or(() -> vectors.embed(text));
        return vector.flatMap(own -> vectors.embed(job.title()).map(other -> Vectors.dot(own, other)))
                .orElse(0.0);
    }
}
