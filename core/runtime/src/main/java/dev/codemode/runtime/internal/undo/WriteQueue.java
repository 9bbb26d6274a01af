package dev.codemode.runtime.internal.undo;

import dev.codemode.runtime.internal.calls.WriteListener;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.SequencedSet;
import java.util.concurrent.TimeUnit;

/**
 * One run's writes to one server. A read that is made while another write is on its way may see the state before that
 * write or after it, so a write's read waits for those that are ahead of it.
 */
final class WriteQueue {
    /** A write that takes longer holds up no other. It may be waiting for one of them. */
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private final SequencedSet<Place> places = new LinkedHashSet<>();
    private volatile boolean readTimedOut;

    /** A write's place, from when it arrives until it is answered. */
    final class Place implements WriteListener.Sending {
        private boolean sent;
        private long overdueAtNanos;

        void awaitTurn() throws InterruptedException {
            synchronized (WriteQueue.this) {
                for (Place first = places.getFirst(); !first.equals(this); first = places.getFirst()) {
                    long nanos = first.sent ? first.overdueAtNanos - System.nanoTime() : Long.MAX_VALUE;
                    if (nanos <= 0) {
                        return;
                    }
                    TimeUnit.NANOSECONDS.timedWait(WriteQueue.this, nanos);
                }
            }
        }

        void markSent() {
            synchronized (WriteQueue.this) {
                sent = true;
                overdueAtNanos = System.nanoTime() + PATIENCE.toNanos();
                WriteQueue.this.notifyAll();
            }
        }

        @Override
        public void close() {
            synchronized (WriteQueue.this) {
                places.remove(this);
                WriteQueue.this.notifyAll();
            }
        }
    }

    synchronized Place join() {
        Place place = new Place();
        places.add(place);
        return place;
    }

    /** Once a read has taken too long, the run's other writes do not wait for theirs. */
    boolean hasReadTimedOut() {
        return readTimedOut;
    }

    void noteReadTimedOut() {
        readTimedOut = true;
    }
}
