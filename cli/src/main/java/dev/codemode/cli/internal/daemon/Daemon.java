package dev.codemode.cli.internal.daemon;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.INFO;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.client.DaemonFolder;
import dev.codemode.cli.internal.client.Packet;
import dev.codemode.cli.internal.client.Request;
import dev.codemode.cli.internal.client.Wire;
import dev.codemode.cli.internal.command.Polling;
import dev.codemode.cli.internal.logging.LogFile;
import dev.codemode.cli.internal.terminal.Console;
import dev.codemode.cli.internal.terminal.Invocation;
import dev.codemode.runtime.SharedResources;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import tools.jackson.databind.JsonNode;

/** The one process of a home that carries out its clients' commands, from its start until nobody needs it. */
public final class Daemon {
    private static final System.Logger LOG = System.getLogger(Daemon.class.getName());
    private static final Duration TICK = Duration.ofMillis(500);
    private static final Duration USUAL_IDLE_TIME = Duration.ofMinutes(15);

    /** Workers and the model go after this part of the idle time. */
    private static final int REST_DIVISOR = 5;

    /** For the replies of runs that had to be cancelled, which say what was written. */
    private static final Duration LAST_REPLIES = Duration.ofMillis(300);

    private final ClientCommand.Commands commands;
    private final SharedResources resources = new SharedResources();
    private final Set<ClientCommand> clients = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean isLogging = new AtomicBoolean();
    private final Instant startedAt = Instant.now();
    private int connections;
    private long lastUsed = System.nanoTime();
    private boolean isEnding;

    public Daemon(ClientCommand.Commands commands) {
        this.commands = commands;
        // Whatever a library may print must not get to a client.
        System.setOut(System.err);
    }

    /** Serves the clients of this build. Returns when it is time to end. */
    public void serve(Path home, String build) throws IOException, InterruptedException {
        DaemonSocket socket = new DaemonSocket(new DaemonFolder(home), build);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(socket)));
        Thread.ofPlatform().daemon().name("daemon-socket").start(() -> accept(socket));
        Duration idleTime = idleTime();
        do {
            Thread.sleep(TICK);
            resources.rest(idleTime.dividedBy(REST_DIVISOR));
            resources.stopUnusedServers(idleTime);
        } while (!endIfUnusedFor(socket.isSuperseded() ? Duration.ZERO : idleTime));
    }

    /** Serves the one client that has started this process, over its stdin and stdout, in place of a daemon that cannot be had. */
    public void serveAlone() throws IOException {
        Runtime.getRuntime().addShutdownHook(new Thread(this::finish));
        Wire wire = new Wire(new FileInputStream(FileDescriptor.in), new FileOutputStream(FileDescriptor.out));
        carryOut(wire, wire.read());
    }

    private void accept(DaemonSocket socket) {
        while (socket.isOpen()) {
            try {
                SocketChannel client = socket.accept();
                Thread.ofPlatform().daemon().name("client").start(() -> converse(client));
            } catch (IOException e) {
                LOG.log(DEBUG, "cannot take a connection: {0}", e.getMessage());
                LockSupport.parkNanos(TICK.toNanos());
            }
        }
    }

    private void converse(SocketChannel channel) {
        boolean isAdmitted = enter();
        try (channel;
                ByteChannel socket = new UninterruptibleSocket(channel)) {
            if (!isAdmitted) {
                return;
            }
            socket.write(ByteBuffer.wrap(new byte[] {Wire.WELCOME}));
            Wire wire = Wire.over(socket);
            Packet first = wire.read();
            switch (first.kind()) {
                case STATUS -> wire.write(new Packet(Packet.Kind.OUTPUT, 0, Json.write(status())));
                case STOP -> {
                    wire.write(new Packet(Packet.Kind.OUTPUT, 0, Json.write(status())));
                    System.exit(0);
                }
                default -> carryOut(wire, first);
            }
        } catch (IOException e) {
            LOG.log(DEBUG, "a client has gone: {0}", e.getMessage());
        } finally {
            leave();
        }
    }

    private void carryOut(Wire wire, Packet request) throws IOException {
        ClientCommand client =
                new ClientCommand(new ClientLink(wire, Request.read(request.bytes())), resources, this::startLog);
        clients.add(client);
        try {
            client.run(commands);
        } finally {
            clients.remove(client);
            noteUse();
        }
    }

    private JsonNode status() {
        return DaemonStatus.of(
                startedAt, clients.stream().map(ClientCommand::describe).toList());
    }

    private void startLog(Path home) {
        if (isLogging.compareAndSet(false, true)) {
            LogFile.start(home, resources::redact);
        }
    }

    private synchronized boolean enter() {
        connections++;
        return !isEnding;
    }

    private synchronized void leave() {
        connections--;
    }

    private synchronized void noteUse() {
        lastUsed = System.nanoTime();
    }

    private synchronized boolean endIfUnusedFor(Duration time) {
        if (resources.isInUse()) {
            noteUse();
            return false;
        }
        isEnding |= connections == 0 && System.nanoTime() - lastUsed >= time.toNanos();
        return isEnding;
    }

    private void stop(DaemonSocket socket) {
        synchronized (this) {
            isEnding = true;
        }
        try {
            socket.close();
        } catch (IOException e) {
            LOG.log(INFO, "cannot remove the socket: {0}", e.getMessage());
        }
        clients.forEach(ClientCommand::announceStop);
        finish();
    }

    private void finish() {
        resources.close();
        Polling.waitWhile(() -> !clients.isEmpty(), LAST_REPLIES);
    }

    /** It is set by whichever client starts the daemon. */
    private static Duration idleTime() {
        Optional<String> seconds = Invocation.current().variable("CODEMODE_DAEMON_IDLE");
        if (seconds.filter(text -> !text.matches("\\d{1,8}")).isPresent()) {
            Console.problem("CODEMODE_DAEMON_IDLE must be a number of seconds, and is ignored");
            return USUAL_IDLE_TIME;
        }
        return seconds.map(Long::parseLong).map(Duration::ofSeconds).orElse(USUAL_IDLE_TIME);
    }
}
