package dev.codemode.runtime;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.INFO;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import java.time.Duration;
import tools.jackson.databind.node.ObjectNode;

/**
 * Runs made-up scripts while the gateway has nothing else to do, so that the first real ones meet compiled code, in the
 * gateway and in the worker alike. They have a database in memory and tools that touch nothing.
 */
final class JitWarmUp {
    private static final System.Logger LOG = System.getLogger(JitWarmUp.class.getName());
    private static final int ROUNDS = 100;
    private static final int SHORT_PER_LONG = 3;
    private static final Duration QUIET = Duration.ofMillis(200);
    private static final Duration LONGEST = Duration.ofMinutes(2);

    private final Codemode real;
    private final ActiveRuns threads;

    JitWarmUp(Codemode real, ActiveRuns threads) {
        this.real = real;
        this.threads = threads;
    }

    void run() {
        long deadline = System.nanoTime() + LONGEST.toNanos();
        try {
            awaitQuiet(deadline);
            try (Codemode standIn = real.standIn(new WarmUpTools())) {
                String script = Text.resource(JitWarmUp.class, "practice.js");
                for (int round = 0; round < ROUNDS && awaitQuiet(deadline); round++) {
                    ObjectNode input = Json.object()
                            .put("code", round % (SHORT_PER_LONG + 1) == 0 ? script : shortScript(round))
                            .set("arg", Json.object().put("round", round));
                    AgentTools.Response response =
                            standIn.agentTools().call("execute_code", input, new AgentTools.Caller("practice"));
                    if (response.isError()) {
                        LOG.log(DEBUG, "stopped practising: {0}", response.text());
                        return;
                    }
                }
            }
        } catch (InterruptedException | RuntimeException e) {
            LOG.log(DEBUG, "stopped practising", e);
        } finally {
            LOG.log(INFO, "practice is over");
        }
    }

    /** Most of what a short script costs is what every run does. */
    private static String shortScript(int round) {
        return "const find = (tool, query) => practice[tool](query); const item = await find('get', {id: " + round
                + "}); return 'found ' + item.id";
    }

    private boolean awaitQuiet(long deadline) throws InterruptedException {
        while (!threads.hasBeenIdleFor(QUIET) && deadline - System.nanoTime() > 0) {
            Thread.sleep(QUIET.dividedBy(4));
        }
        return deadline - System.nanoTime() > 0;
    }
}
