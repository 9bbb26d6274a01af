package dev.codemode.cli.internal.daemon;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.client.Packet;
import dev.codemode.cli.internal.client.Request;
import dev.codemode.cli.internal.command.ExitStatus;
import dev.codemode.cli.internal.command.Placement;
import dev.codemode.cli.internal.terminal.Invocation;
import dev.codemode.mcp.StdioServer;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.SharedResources;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.TimeZone;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;

/** One client's command, carried out in the daemon with a gateway of its own. */
public final class ClientCommand implements Placement {
    private static final System.Logger LOG = System.getLogger(ClientCommand.class.getName());

    /** Parses a command line and carries it out, and returns the exit status. */
    public interface Commands {
        int execute(List<String> words, Placement placement);
    }

    private final ClientLink link;
    private final SharedResources resources;
    private final Consumer<Path> logStarter;
    private final Instant startedAt = Instant.now();
    private final CompletableFuture<Boolean> interruption = new CompletableFuture<>();
    private final List<CompletableFuture<?>> reactions = new CopyOnWriteArrayList<>();
    private volatile boolean hasEnded;
    private volatile boolean isWindow;
    private volatile boolean isHandedOver;

    /** @param logStarter is given the home */
    ClientCommand(ClientLink link, SharedResources resources, Consumer<Path> logStarter) {
        this.link = link;
        this.resources = resources;
        this.logStarter = logStarter;
    }

    /** Returns when the command has ended, and its gateway is closed. */
    void run(Commands commands) {
        Thread command = Thread.currentThread();
        Thread.ofPlatform().daemon().name("client-input").start(() -> {
            link.listen();
            interrupt(command);
        });
        int status = ExitStatus.FAILED;
        try {
            status = ScopedValue.where(Invocation.CURRENT, link)
                    .call(() -> commands.execute(link.request().words(), this));
        } catch (RuntimeException | Error e) {
            LOG.log(System.Logger.Level.ERROR, "a command failed", e);
            link.printError("codemode: internal error; the log under the home has the details\n");
        } finally {
            react();
            hasEnded = true;
            if (!isHandedOver) {
                link.send(new Packet(Packet.Kind.EXIT, status, ""));
            }
            link.breakOffInput();
        }
    }

    /** The daemon is about to end. An MCP client will go on with the next one. */
    void announceStop() {
        isHandedOver = isWindow;
        // A client that does not read must not hold the daemon up.
        Thread.startVirtualThread(() -> link.send(new Packet(Packet.Kind.STOPPING)));
        if (isHandedOver) {
            link.breakOffInput();
        }
    }

    /** Only the command's name, since its other words may be private. */
    JsonNode describe() {
        Request request = link.request();
        return Json.object()
                .put("pid", request.pid())
                .put(
                        "command",
                        request.words().stream()
                                .filter(word -> word.matches("[a-z]+"))
                                .findFirst()
                                .orElse(""))
                .put("directory", request.directory())
                .put("startedAt", startedAt.toString());
    }

    @Override
    public Codemode.Builder builder(Optional<String> session) {
        Codemode.Builder builder = Codemode.builder()
                .directory(link.directory())
                .environment(link.environment())
                .sharing(resources, session);
        link.variable("TZ")
                .map(name -> name.replaceFirst("^:", "")
                        .replaceFirst(".*/zoneinfo/", "")
                        .replaceFirst("^posix/", ""))
                .filter(name -> !name.startsWith("/"))
                .ifPresent(name -> builder.timeZone(TimeZone.getTimeZone(name).toZoneId()));
        return builder;
    }

    @Override
    public void startLog(Codemode codemode) {
        logStarter.accept(codemode.home());
    }

    /** As with a process's own shutdown, the action is also run when the command ends by itself. */
    @Override
    public void onInterrupt(Runnable action) {
        reactions.add(interruption.thenRunAsync(action, Thread::startVirtualThread));
    }

    @Override
    public void serve(Codemode codemode) throws InterruptedException {
        isWindow = true;
        StdioServer server = new StdioServer(new WindowRelay(link, () -> isHandedOver), codemode, link.input());
        try {
            server.serve();
        } catch (IOException _) {
            // The client has been told to end, or has gone.
        } finally {
            codemode.close();
            // Cancelling a request would cancel its run for good.
            if (!isHandedOver) {
                server.abandon();
            }
        }
    }

    private void interrupt(Thread command) {
        link.breakOffInput();
        react();
        if (!hasEnded) {
            command.interrupt();
        }
    }

    private void react() {
        interruption.complete(true);
        reactions.forEach(reaction -> reaction.exceptionally(_ -> null).join());
    }
}
