package dev.codemode.runtime.internal.gateway;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.INFO;

import dev.codemode.catalog.Client;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.ToolSource;
import dev.codemode.runtime.internal.agent.AgentCaller;
import dev.codemode.runtime.internal.agent.AgentResponse;
import dev.codemode.runtime.internal.calls.ApprovalPrompt;
import dev.codemode.runtime.internal.settings.Identity;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import tools.jackson.databind.node.ObjectNode;

/**
 * Runs made-up scripts while the gateway has nothing else to do, so that the first real ones meet compiled code, in the
 * gateway and in the worker alike. They have a database in memory and tools that touch nothing.
 */
final class JitWarmUp {
    private static final System.Logger LOG = System.getLogger(JitWarmUp.class.getName());

    /** Real requests count among these, since they get the same code compiled. */
    static final int ROUNDS = 200;

    /** These take turns, and after each turn come the short ones. */
    private static final List<String> LONG_SCRIPTS = List.of("practice-rows.js", "practice-text.js");

    private static final int SHORT_SCRIPTS = 10;
    private static final Duration QUIET = Duration.ofMillis(200);
    private static final Duration LONGEST = Duration.ofMinutes(2);

    private static final AgentCaller CALLER =
            new AgentCaller("practice", false, ApprovalPrompt.NOBODY, Client.NONE, Optional.empty());

    private final Function<ToolSource, Gateway> standIns;
    private final Activity real;
    private final BooleanSupplier isClosed;

    /** @param standIns makes a gateway that has only the given tools, and borrows the real one's workers */
    JitWarmUp(Function<ToolSource, Gateway> standIns, Activity real, BooleanSupplier isClosed) {
        this.standIns = standIns;
        this.real = real;
        this.isClosed = isClosed;
    }

    void run() {
        long deadline = System.nanoTime() + LONGEST.toNanos();
        try {
            if (!awaitTurn(0, deadline)) {
                return;
            }
            try (Gateway standIn = standIns.apply(new WarmUpTools())) {
                for (int round = 0; awaitTurn(round, deadline); round++) {
                    ObjectNode input = Json.object()
                            .put("code", script(round))
                            .set("arg", Json.object().put("round", round));
                    AgentResponse response = standIn.serve(
                            Identity.LOCAL, scope -> scope.agentCalls().answer("execute_code", input, CALLER));
                    if (response.isError()) {
                        LOG.log(DEBUG, "stopped practising: {0}", response.text());
                        return;
                    }
                }
            }
        } catch (InterruptedException | RuntimeException e) {
            LOG.log(DEBUG, "stopped practising", e);
        } finally {
            // Closing does not wait for this thread, and the log of a closed gateway has had its last line.
            if (!isClosed.getAsBoolean()) {
                LOG.log(INFO, "practice is over");
            }
        }
    }

    /** The engine would not parse the same text twice, and real scripts are always new. So each has its round in it. */
    static String script(int round) {
        int place = round % (LONG_SCRIPTS.size() + SHORT_SCRIPTS);
        return place < LONG_SCRIPTS.size()
                ? Text.resource(JitWarmUp.class, LONG_SCRIPTS.get(place)) + "// " + round
                : shortScript(round);
    }

    /** Most of what a short script costs is what every run does. */
    private static String shortScript(int round) {
        return "const find = (tool, query) => practice[tool](query); const item = await find('get', {id: " + round
                + "}); return 'found ' + item.id";
    }

    /** False once there have been enough rounds, the time is up, or the real gateway is closed. */
    private boolean awaitTurn(int round, long deadline) throws InterruptedException {
        while (!real.hasBeenIdleFor(QUIET) && deadline - System.nanoTime() > 0) {
            Thread.sleep(QUIET.dividedBy(4));
        }
        return round + real.answered() < ROUNDS && !isClosed.getAsBoolean() && deadline - System.nanoTime() > 0;
    }
}
