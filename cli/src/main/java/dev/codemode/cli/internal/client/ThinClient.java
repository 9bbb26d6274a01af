package dev.codemode.cli.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * Has the daemon carry out a command, and lends it this process's streams and terminal. If the daemon dies, an MCP client
 * stays connected, and the next daemon takes over.
 */
public final class ThinClient {
    /** After this many daemons have ended right after their start, the client gets a gateway of its own. */
    private static final int MAX_EARLY_DEATHS = 4;

    private static final Duration EARLY = Duration.ofSeconds(2);

    /** For the command to cancel its run, and to say which writes were made. */
    private static final Duration AFTER_INTERRUPT = Duration.ofSeconds(8);

    private final PrintStream stdout = new PrintStream(new FileOutputStream(FileDescriptor.out));
    private final PrintStream stderr = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    private final DaemonStarter starter;
    private final List<String> words;
    private final KeptLines lines = new KeptLines();
    private final InputPump input = new InputPump(lines);
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile @Nullable Wire current;
    private volatile boolean isInterrupted;
    private String lastWords = "";
    private boolean isStopping;

    private ThinClient(DaemonStarter starter, List<String> words) {
        this.starter = starter;
        this.words = words;
    }

    /** The arguments are a number, that many words of the command that starts a gateway's JVM, and then the user's words. */
    public static void main(String[] arguments) {
        List<String> all = List.of(arguments);
        int split = 1 + Integer.parseInt(all.getFirst());
        ThinClient client = new ThinClient(
                new DaemonStarter(DaemonFolder.chosenBy(System.getenv()), all.subList(1, split)),
                all.subList(split, all.size()));
        Runtime.getRuntime().addShutdownHook(new Thread(client::interrupt));
        int status = 1;
        try {
            status = client.run();
        } catch (IOException | InterruptedException e) {
            client.stderr.println("codemode: cannot start a gateway: " + e.getMessage());
        } finally {
            client.ended.countDown();
        }
        // A signal has its own status, which the JVM is about to give.
        if (!client.isInterrupted) {
            System.exit(status);
        }
    }

    private int run() throws IOException, InterruptedException {
        for (int earlyDeaths = 0; earlyDeaths <= MAX_EARLY_DEATHS; ) {
            long start = System.nanoTime();
            try (Wire wire = connect(earlyDeaths == MAX_EARLY_DEATHS)) {
                OptionalInt status = converse(wire);
                if (status.isPresent()) {
                    return status.getAsInt();
                }
            } finally {
                current = null;
            }
            input.pause();
            if (isInterrupted) {
                return 1;
            }
            if (!lines.isInUse() && (!lastWords.isEmpty() || input.isStarted() || isStopping)) {
                break;
            }
            earlyDeaths = System.nanoTime() - start < EARLY.toNanos() && !isStopping ? earlyDeaths + 1 : 0;
            // A daemon that was stopped on purpose stays so until it is needed.
            if (isStopping && !input.awaitNeed()) {
                return 0;
            }
            isStopping = false;
        }
        stderr.println(
                lastWords.isEmpty()
                        ? "codemode: the daemon ended before the command did. No script was run."
                        : lastWords);
        return 1;
    }

    private Wire connect(boolean isAlone) throws IOException, InterruptedException {
        try {
            return isAlone ? starter.startOwn() : starter.connect();
        } catch (IOException | UnsupportedOperationException _) {
            // If the home is at fault, that gateway says how.
            return starter.startOwn();
        }
    }

    /** Returns the command's exit status, or nothing if the daemon has gone. */
    private OptionalInt converse(Wire wire) {
        try {
            current = wire;
            if (isInterrupted) {
                return OptionalInt.empty();
            }
            Request request = new Request(
                    words,
                    System.getProperty("user.dir"),
                    System.getenv(),
                    terminal().isPresent(),
                    ProcessHandle.current().pid(),
                    lines.handOver());
            wire.write(new Packet(Packet.Kind.REQUEST, 0, request.toBytes()));
            Packet packet = wire.read();
            for (; packet.kind() != Packet.Kind.EXIT; packet = wire.read()) {
                obey(packet, wire);
            }
            return OptionalInt.of((int) packet.number());
        } catch (IOException _) {
            return OptionalInt.empty();
        }
    }

    private void obey(Packet packet, Wire wire) throws IOException {
        switch (packet.kind()) {
            case OUTPUT -> stdout.writeBytes(packet.bytes());
            case ERROR_OUTPUT -> stderr.writeBytes(packet.bytes());
            case READ_INPUT -> input.sendTo(wire);
            case PROMPT -> Thread.ofPlatform().daemon().start(() -> prompt(packet, wire));
            case LAST_WORDS -> lastWords = packet.text();
            case NOTE -> lines.note(packet.number(), packet.text(), false);
            case SETTLE -> {
                lines.forget(packet.number());
                stdout.writeBytes(packet.bytes());
            }
            case KEEP -> {
                String text = packet.text();
                lines.note(packet.number(), text.substring(0, text.indexOf('\n')), true);
                stdout.writeBytes(text.substring(text.indexOf('\n') + 1).getBytes(UTF_8));
            }
            case STOPPING -> isStopping = true;
            default -> throw new IOException("unexpected " + packet.kind());
        }
    }

    private static Optional<java.io.Console> terminal() {
        return Optional.ofNullable(System.console()).filter(java.io.Console::isTerminal);
    }

    private static void prompt(Packet question, Wire wire) {
        String line = terminal()
                .map(console -> console.readLine("%s", question.text()))
                .orElse(null);
        try {
            wire.write(
                    line == null
                            ? new Packet(Packet.Kind.TYPED, -question.number(), "")
                            : new Packet(Packet.Kind.TYPED, question.number(), line));
        } catch (IOException _) {
            // The command has ended meanwhile.
        }
    }

    /** The JVM ends when this returns, which the daemon notices as well. */
    private void interrupt() {
        isInterrupted = true;
        Wire wire = current;
        try {
            if (wire != null && ended.getCount() > 0) {
                wire.write(new Packet(Packet.Kind.INTERRUPT));
                var _ = ended.await(AFTER_INTERRUPT.toMillis(), MILLISECONDS);
            }
        } catch (IOException | InterruptedException _) {
            // There is nothing left to wait for.
        }
    }
}
