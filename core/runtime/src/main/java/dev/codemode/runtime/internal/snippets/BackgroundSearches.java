package dev.codemode.runtime.internal.snippets;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.runtime.internal.settings.Identity;
import java.time.Duration;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Runs the searches for repeated behaviour beside the runs, within a {@link SearchBudget} for each user and set of
 * tools. A search that is skipped loses nothing: its run stays noted, and the next search finds it.
 */
public final class BackgroundSearches implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(BackgroundSearches.class.getName());

    private static final int MAX_UNDER_WAY = 32;
    private static final int MAX_LANES = 1000;
    private static final Duration MAX_SEARCH = Duration.ofSeconds(20);
    private static final Duration WAIT_AT_CLOSE = Duration.ofSeconds(3);

    /** Lends a user's search, and keeps its servers and workers open until the work is done. */
    public interface Lender {
        void lend(Identity user, Work work) throws InterruptedException;
    }

    /** What is done with a search that is lent. */
    public interface Work {
        void doWith(RoutineSearch search) throws InterruptedException;
    }

    /** Searches among the same runs take turns, so that each sees what the one before has promoted. */
    private record Lane(ReentrantLock turn, SearchBudget budget) {}

    private final Lender lender;
    private final InstantSource clock;
    private final ExecutorService threads = Executors.newThreadPerTaskExecutor(
            Thread.ofVirtual().name("routines").factory());
    private final Semaphore room = new Semaphore(MAX_UNDER_WAY);
    private final LinkedHashMap<String, Lane> lanes = new LinkedHashMap<>();

    public BackgroundSearches(Lender lender, InstantSource clock) {
        this.lender = lender;
        this.clock = clock;
    }

    /** What the search finds, if it ends soon. If not, it goes on, and what it promotes is saved all the same. */
    Finding search(Identity user, Repetition newest) throws InterruptedException {
        Lane lane = laneOf(newest.traits().tools());
        Optional<Duration> patience = lane.budget().patience();
        if (patience.isEmpty() || !room.tryAcquire()) {
            return new Finding.Nothing();
        }
        CompletableFuture<Finding> finding = new CompletableFuture<>();
        try {
            threads.execute(() -> searchInTurn(lane, user, newest, finding));
            return finding.get(patience.get().toMillis(), TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException | ExecutionException | TimeoutException _) {
            return new Finding.Nothing();
        }
    }

    /** Lets what is under way finish, or a command that runs one script might never promote it. */
    @Override
    public void close() {
        threads.shutdown();
        try {
            var _ = threads.awaitTermination(WAIT_AT_CLOSE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
        threads.shutdownNow();
        threads.close();
    }

    private void searchInTurn(Lane lane, Identity user, Repetition newest, CompletableFuture<Finding> finding) {
        lane.turn().lock();
        long started = System.nanoTime();
        Thread searcher = Thread.currentThread();
        CompletableFuture<Void> deadline = new CompletableFuture<>();
        var _ = deadline.orTimeout(MAX_SEARCH.toMillis(), TimeUnit.MILLISECONDS).exceptionally(_ -> {
            searcher.interrupt();
            return null;
        });
        try {
            if (lane.budget().patience().isPresent()) {
                lender.lend(user, search -> finding.complete(search.byBehaviour(newest)));
            }
        } catch (InterruptedException _) {
            LOG.log(
                    DEBUG,
                    "the comparison of run {0} was cut short",
                    newest.success().run());
        } catch (RuntimeException e) {
            LOG.log(WARNING, "cannot compare run " + newest.success().run() + " with earlier ones", e);
        } finally {
            deadline.complete(null);
            finding.complete(new Finding.Nothing());
            if (finding.join() instanceof Finding.Promoted) {
                lane.budget().refill();
            } else {
                lane.budget().charge(Duration.ofNanos(System.nanoTime() - started));
            }
            lane.turn().unlock();
            room.release();
        }
    }

    private synchronized Lane laneOf(String tools) {
        Lane lane = lanes.computeIfAbsent(tools, _ -> new Lane(new ReentrantLock(true), new SearchBudget(clock)));
        lanes.putLast(tools, lane);
        if (lanes.size() > MAX_LANES) {
            lanes.pollFirstEntry();
        }
        return lane;
    }
}
