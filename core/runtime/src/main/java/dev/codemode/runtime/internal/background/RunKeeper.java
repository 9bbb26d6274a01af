package dev.codemode.runtime.internal.background;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.WARNING;

import dev.codemode.runtime.internal.journal.BackgroundRecord;
import dev.codemode.runtime.internal.journal.BackgroundRecords;
import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.Runner;
import dev.codemode.sandbox.ErrorCode;
import dev.codemode.sandbox.Failure;
import dev.codemode.store.Locks;
import dev.codemode.store.StoreException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * Keeps the journal's record of a background run up to date until the run has ended, and passes on a request to cancel
 * it. The record is all that other processes have of the run.
 *
 * @param isClosing whether the gateway is shutting down
 */
record RunKeeper(
        BackgroundRecords records,
        LocalRuns local,
        Runner runner,
        BackgroundReplies replies,
        BooleanSupplier isClosing) {
    private static final System.Logger LOG = System.getLogger(RunKeeper.class.getName());
    private static final Duration INTERVAL = Duration.ofMillis(250);

    /** Returns at once. The claim is given up at the end, and then the last argument is called. */
    void keep(String id, BackgroundRun run, Locks.Held claim, Runnable release) {
        local.add(id, run);
        run.waiters().onStored(id);
        Thread.ofVirtual().name("background-keeper").start(() -> {
            try (claim) {
                RunReply reply = follow(id, run);
                // Without a reply it counts as interrupted, and another process carries it on.
                if (run.isCancelled()
                        || !isClosing.getAsBoolean()
                        || !reply.errorCode().equals(Optional.of(ErrorCode.CANCELLED))) {
                    records.end(id, replies.write(reply));
                }
            } catch (InterruptedException | StoreException e) {
                LOG.log(WARNING, "cannot store the reply of {0}: {1}", id, e.getMessage());
            } finally {
                local.remove(id, run);
                run.settle();
                release.run();
            }
        });
    }

    private RunReply follow(String id, BackgroundRun run) throws InterruptedException {
        run.awaitOpening()
                .map(open -> open.run().id())
                .filter(current -> !current.equals(id))
                .ifPresent(current -> records.noteCurrentRun(id, current));
        while (true) {
            try {
                Optional<RunReply> reply = run.awaitReply(INTERVAL);
                if (reply.isPresent()) {
                    return reply.get();
                }
            } catch (RuntimeException e) {
                LOG.log(System.Logger.Level.ERROR, "run " + id + " failed in the gateway", e);
                return runner.refuse(new Failure(ErrorCode.INTERNAL, "The gateway failed; its log has the details"));
            }
            exchangeNews(id, run);
        }
    }

    private void exchangeNews(String id, BackgroundRun run) {
        try {
            Optional<BackgroundRecord> stored = records.find(id);
            List<String> logs = run.live().logs();
            if (stored.filter(BackgroundRecord::isCancelled).isPresent()) {
                run.cancel();
            } else if (!stored.map(BackgroundRecord::logs).equals(Optional.of(logs))) {
                records.noteLogs(id, logs);
            }
        } catch (StoreException e) {
            LOG.log(DEBUG, "the next round will try again", e);
        }
    }
}
