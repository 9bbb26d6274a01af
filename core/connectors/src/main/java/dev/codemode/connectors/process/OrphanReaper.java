package dev.codemode.connectors.process;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.INFO;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Text;
import java.io.IOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.Set;

/**
 * Starts a small shell that ends the gateway's child processes if the gateway is killed, and so cannot do that itself.
 */
final class OrphanReaper {
    private static final System.Logger LOG = System.getLogger(OrphanReaper.class.getName());
    private static final Writer ORDERS = start();
    private static final Set<ProcessHandle> WATCHED = new HashSet<>();

    private OrphanReaper() {}

    static synchronized void watch(ProcessHandle process) {
        WATCHED.add(process);
        order("+ " + process.pid());
        // The system may give the number to a stranger.
        var _ = process.onExit().thenRun(() -> forget(process));
    }

    static synchronized void forget(ProcessHandle process) {
        if (WATCHED.remove(process)) {
            order("- " + process.pid());
        }
    }

    private static void order(String line) {
        try {
            ORDERS.append(line).append('\n').flush();
        } catch (IOException e) {
            LOG.log(DEBUG, "the reaper has gone: {0}", e.getMessage());
        }
    }

    private static Writer start() {
        ProcessBuilder shell = new ProcessBuilder(
                        "/bin/sh", "-c", Text.resource(OrphanReaper.class, "reaper.sh"), "codemode-reaper")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        shell.environment().keySet().retainAll(Set.of("PATH"));
        try {
            return shell.start().outputWriter(UTF_8);
        } catch (IOException e) {
            LOG.log(INFO, "servers may outlive a gateway that is killed, since there is no shell: {0}", e.getMessage());
            return Writer.nullWriter();
        }
    }
}
