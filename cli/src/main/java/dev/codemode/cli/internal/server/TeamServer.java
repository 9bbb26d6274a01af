package dev.codemode.cli.internal.server;

import static java.lang.System.Logger.Level.INFO;

import dev.codemode.catalog.Json;
import dev.codemode.cli.internal.command.Gateway;
import dev.codemode.cli.internal.command.Polling;
import dev.codemode.cli.internal.logging.JsonLog;
import dev.codemode.console.ConsoleRoutes;
import dev.codemode.console.RestRoutes;
import dev.codemode.http.HttpHost;
import dev.codemode.http.Metrics;
import dev.codemode.mcp.McpEndpoint;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Hosting;
import dev.codemode.runtime.Node;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.function.UnaryOperator;

/** All that {@code serve --http} runs, and the order in which it stops. */
final class TeamServer {
    private static final System.Logger LOG = System.getLogger(TeamServer.class.getName());

    /** For the replies of runs that had to be cancelled, which say what was written. */
    private static final Duration LAST_REPLIES = Duration.ofSeconds(1);

    private final Codemode codemode;
    private final HttpHost host;
    private final Node node;

    private TeamServer(Codemode codemode, HttpHost host, Node node) {
        this.codemode = codemode;
        this.host = host;
        this.node = node;
    }

    /** Returns when the process is told to end, and has finished its work. */
    static void serve(Gateway gateway, UnaryOperator<Codemode.Builder> options, String address, int port)
            throws InterruptedException {
        Metrics metrics = new Metrics();
        Codemode codemode = gateway.open(builder -> options.apply(builder).monitor(metrics));
        JsonLog.start(codemode);
        // A server that cannot reach its database should say so, and not start.
        var _ = Hosting.of(codemode).cluster();
        HttpHost host = new HttpHost(
                codemode,
                metrics,
                address,
                port,
                InstantSource.system(),
                authenticator -> List.of(
                        new McpEndpoint(codemode, authenticator),
                        new RestRoutes(codemode, authenticator),
                        new ConsoleRoutes(codemode, authenticator)));
        codemode.warmUp();
        codemode.practise();
        TeamServer server = new TeamServer(codemode, host, codemode.startNode());
        gateway.beforeClosing(server::stop);
        LOG.log(
                INFO,
                "serving MCP at %s%s and the console at %1$s/".formatted(host.url(), McpEndpoint.PATH),
                Json.object().put("node", server.node.id()));
        host.join();
    }

    private void stop() {
        LOG.log(INFO, "stopping, once the work at hand is done");
        host.retire();
        node.retire();
        Polling.waitWhile(
                () -> host.isBusy() || node.isBusy() || Hosting.of(codemode).isBusy(),
                Hosting.of(codemode).httpSettings().stopTimeout());
        node.close();
        codemode.close();
        Polling.waitWhile(host::isBusy, LAST_REPLIES);
        host.close();
        LOG.log(INFO, "stopped");
    }
}
