package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Script;
import dev.codemode.sandbox.wire.Order;
import java.time.ZoneId;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The scripts that a worker runs by itself, so that the JVM's work on the engine's code costs no real one its time. */
final class WarmUp {
    private static final int ROUNDS = 8;

    private WarmUp() {}

    /** Loads the engine's classes. */
    static void start(ContextQueue contexts) {
        run("warm-up.js", contexts);
    }

    /** Has the optimising compiler see data work. A real run teaches it better, so this ends when one comes. */
    static void practise(ContextQueue contexts, BooleanSupplier isIdle) {
        for (int round = 0; round < ROUNDS && isIdle.getAsBoolean(); round++) {
            run("practice.js", contexts);
        }
    }

    private static void run(String file, ContextQueue contexts) {
        Order.Start start = new Order.Start(
                ContextFactory.resource(file),
                "{}",
                new Script.Origin(0, 0, ZoneId.systemDefault().getId(), 0),
                List.of(new Script.Namespace("server", "server", true)),
                false);
        GuestRun run = new GuestRun(Limits.DEFAULTS, start, _ -> {});
        run.accept(new Order.Settle(1, 0, new Answer.Value("[{\"id\":1,\"name\":\"a\"}]")));
        run.run(contexts, new StartQueue());
    }
}
