package dev.codemode.catalog.search;

import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.catalog.Json;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The vectors of tools. One background thread computes those that are not in the store. */
final class Vectors implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Vectors.class.getName());
    private static final int SAVED_TOGETHER = 32;

    /** So few that computing them on the spot takes less time than loading the model does. */
    private static final int FEW_MISSING = 8;

    /** What is embedded. Its hash covers the model's name, so another model's vectors are never taken for it. */
    record Passage(String text, String hash) {
        static Passage of(String text) {
            return new Passage(text, Json.digest(SentenceModel.NAME + "\n" + text));
        }
    }

    private final VectorStore store;
    private final SentenceModel model = new SentenceModel();
    private final Map<String, float[]> known = new ConcurrentHashMap<>();
    private final Map<String, Passage> waiting = new LinkedHashMap<>();
    private @Nullable Thread worker;
    private boolean stopped;
    private volatile boolean isWarming;
    private volatile boolean isWarm;

    Vectors(VectorStore store) {
        this.store = store;
    }

    /** Returns the passages whose vectors are still to come. */
    synchronized List<Passage> request(List<Passage> passages) {
        List<String> unasked = missing(passages).stream()
                .map(Passage::hash)
                .filter(hash -> !waiting.containsKey(hash))
                .toList();
        if (!unasked.isEmpty()) {
            known.putAll(store.load(unasked));
        }
        List<Passage> missing = missing(passages);
        missing.forEach(passage -> waiting.putIfAbsent(passage.hash(), passage));
        if (!stopped && !waiting.isEmpty()) {
            startWorker();
        }
        return missing;
    }

    synchronized boolean await(List<Passage> passages, ToolSearch.Progress progress) throws InterruptedException {
        for (List<Passage> missing = request(passages); !missing.isEmpty() && !stopped; missing = missing(passages)) {
            progress.report(passages.size() - missing.size(), passages.size());
            wait();
        }
        while (isWarming && !stopped) {
            wait();
        }
        return !stopped;
    }

    /** Loads the model in the background. */
    synchronized void warmUp() {
        if (!stopped && !isWarm) {
            isWarming = true;
            startWorker();
        }
    }

    /** The passages' vectors, or nothing while they are being computed, or if the model does not work. */
    Optional<List<float[]>> of(List<Passage> passages) {
        List<Passage> missing = request(passages);
        if (missing.size() > FEW_MISSING) {
            return Optional.empty();
        }
        missing.forEach(passage -> embed(passage.text()).ifPresent(vector -> known.put(passage.hash(), vector)));
        List<float[]> vectors = passages.stream()
                .map(passage -> known.get(passage.hash()))
                .filter(Objects::nonNull)
                .toList();
        return vectors.size() == passages.size() ? Optional.of(vectors) : Optional.empty();
    }

    /** Whether {@link #warmUp} is under way. A query that needed the model would then have to wait. */
    boolean isWarming() {
        return isWarming;
    }

    boolean knows(String word) {
        return model.knows(word);
    }

    /** For a text that is not kept. Nothing if the model does not work. */
    Optional<float[]> embed(String text) {
        Optional<float[]> vector = model.embed(text);
        isWarm = true;
        return vector;
    }

    /** Unloads the model, unless it is at work. Returns whether it did. */
    synchronized boolean rest() {
        if (worker != null) {
            return false;
        }
        isWarm = false;
        known.clear();
        model.unload();
        return true;
    }

    /** Waits for the vector in hand, since the JVM can crash if it exits in the middle of one. */
    @Override
    public void close() {
        Thread running;
        synchronized (this) {
            stopped = true;
            running = worker;
            notifyAll();
        }
        try {
            if (running != null) {
                running.join();
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        model.close();
    }

    private List<Passage> missing(List<Passage> passages) {
        return passages.stream()
                .filter(passage -> !known.containsKey(passage.hash()))
                .toList();
    }

    private synchronized void startWorker() {
        if (worker == null) {
            // Native code would hold on to a virtual thread's carrier.
            worker = Thread.ofPlatform().daemon().name("vectors").start(this::computeWaiting);
        }
    }

    private void computeWaiting() {
        boolean works = embed("").isPresent();
        synchronized (this) {
            stopped |= !works;
            isWarming = false;
            notifyAll();
        }
        Map<String, float[]> unsaved = new HashMap<>();
        for (Optional<Passage> next = next(); next.isPresent(); next = next()) {
            Optional<float[]> vector = model.embed(next.get().text());
            synchronized (this) {
                stopped |= vector.isEmpty();
                String hash = next.get().hash();
                waiting.remove(hash);
                vector.ifPresent(computed -> unsaved.put(hash, computed));
                known.putAll(unsaved);
                if (unsaved.size() == SAVED_TOGETHER || waiting.isEmpty() || stopped) {
                    save(unsaved);
                }
                notifyAll();
            }
        }
    }

    private synchronized Optional<Passage> next() {
        Optional<Passage> next =
                stopped ? Optional.empty() : waiting.values().stream().findFirst();
        if (next.isEmpty()) {
            worker = null;
        }
        return next;
    }

    private void save(Map<String, float[]> unsaved) {
        try {
            store.save(unsaved);
        } catch (RuntimeException e) {
            LOG.log(WARNING, "cannot store vectors: {0}", e.getMessage());
        }
        unsaved.clear();
    }

    static double dot(float[] a, float[] b) {
        float sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
