package dev.codemode.runtime;

import dev.codemode.runtime.internal.jobs.QueueNode;

/** This process's part in the queue: it runs jobs and fires timed triggers, in turns with any other node. */
public final class Node implements AutoCloseable {
    private final QueueNode node;

    Node(QueueNode node) {
        this.node = node;
    }

    public String id() {
        return node.id();
    }

    /** Takes no more work. */
    public void retire() {
        node.retire();
    }

    public boolean isBusy() {
        return node.isBusy();
    }

    /** Jobs that are still running are stopped, and queued to be resumed. */
    @Override
    public void close() {
        node.close();
    }
}
