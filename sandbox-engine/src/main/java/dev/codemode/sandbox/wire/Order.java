package dev.codemode.sandbox.wire;

import dev.codemode.sandbox.Answer;
import dev.codemode.sandbox.Script;
import java.util.List;

/** From the gateway to a run in a worker. Calls and timers share one series of ids. */
public sealed interface Order {

    record Start(
            String code,
            String argumentJson,
            Script.Origin origin,
            List<Script.Namespace> namespaces,
            boolean parseOnly)
            implements Order {}

    /** The script sees these in order, and then reports once. */
    record Deliver(List<Event> events) implements Order {}

    /** An order that may be sent alone, or with others in a {@link Deliver}. */
    sealed interface Event {}

    record Settle(int id, long epochMillis, Answer answer) implements Order, Event {}

    record Fire(int id, long epochMillis) implements Order, Event {}

    /** The answer to {@link Report.Asked}. */
    record Reply(Answer answer) implements Order {}

    record Stop() implements Order {}
}
