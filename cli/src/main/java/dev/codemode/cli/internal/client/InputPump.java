package dev.codemode.cli.internal.client;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Passes stdin to the daemon. It reads nothing before it is asked to, since most commands must leave stdin alone. */
final class InputPump implements Runnable {
    private static final int CHUNK_BYTES = 64 * 1024;

    private final KeptLines lines;

    /** Held while input is on its way, so that none slips in between a daemon's end and the next one's first lines. */
    private final Object sending = new Object();

    private @Nullable Wire wire;
    private @Nullable Thread handingOver;
    private boolean isStarted;
    private boolean hasEnded;

    InputPump(KeptLines lines) {
        this.lines = lines;
    }

    boolean isStarted() {
        return isStarted;
    }

    /** From here on, input is only kept. */
    void pause() throws InterruptedException {
        if (handingOver != null) {
            handingOver.join();
        }
        synchronized (sending) {
            wire = null;
        }
    }

    /** Returns when there is something for a daemon to answer, or false if there never will be. */
    boolean awaitNeed() throws InterruptedException {
        synchronized (sending) {
            while (!hasEnded && !lines.awaitsAnswer()) {
                sending.wait();
            }
            return lines.awaitsAnswer();
        }
    }

    /** Sends what has been kept, and then whatever comes. The caller has to go on reading the daemon's packets meanwhile. */
    void sendTo(Wire daemon) {
        handingOver = Thread.ofPlatform().daemon().start(() -> {
            synchronized (sending) {
                wire = daemon;
                byte[] kept = lines.input();
                if (kept.length > 0) {
                    send(kept);
                }
                if (hasEnded) {
                    send(new byte[0]);
                }
            }
        });
        if (!isStarted) {
            isStarted = true;
            Thread.ofPlatform().daemon().start(this);
        }
    }

    @Override
    public void run() {
        byte[] buffer = new byte[CHUNK_BYTES];
        InputStream stdin = new FileInputStream(FileDescriptor.in);
        try {
            for (int count = stdin.read(buffer); count >= 0; count = stdin.read(buffer)) {
                pass(Arrays.copyOf(buffer, count));
            }
        } catch (IOException _) {
            // An input that cannot be read has ended.
        }
        pass(new byte[0]);
    }

    private void pass(byte[] input) {
        synchronized (sending) {
            hasEnded = input.length == 0;
            lines.add(input);
            if (hasEnded) {
                lines.end();
            }
            send(input);
            sending.notifyAll();
        }
    }

    private void send(byte[] input) {
        try {
            if (wire != null) {
                wire.write(new Packet(Packet.Kind.INPUT, 0, input));
            }
        } catch (IOException _) {
            // Whoever reads the daemon's packets notices that it has gone.
        }
    }
}
