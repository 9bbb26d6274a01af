package dev.codemode.sandbox.worker;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Limits;
import dev.codemode.sandbox.Script;
import dev.codemode.sandbox.wire.Order;
import java.time.ZoneId;
import java.util.List;

/** Runs one script before any real one, so that loading the engine's classes counts against nobody's timeout. */
final class WarmUp {
    private WarmUp() {}

    static void run(ContextQueue contexts) {
        Order.Start start = new Order.Start(
                ContextFactory.resource("warm-up.js"),
                "{}",
                new Script.Origin(0, 0, ZoneId.systemDefault().getId(), 0),
                List.of(new Script.Namespace("server", "server", true)),
                false);
        GuestRun run = new GuestRun(Limits.DEFAULTS, start, _ -> {});
        run.accept(new Order.Settle(1, 0, new Answer.Value("[{\"id\":1,\"name\":\"a\"}]")));
        run.run(contexts, new StartQueue());
    }
}
