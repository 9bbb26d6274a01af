package dev.codemode.sandbox;

import java.util.List;

/**
 * All that a run starts from. With the same answers in the same order, it will do the same again.
 *
 * @param argumentJson the argument, or empty
 * @param precedent the order and times in which things settled before; those that recur settle in the same way
 */
public record Script(
        String code,
        String argumentJson,
        int timeoutMs,
        Origin origin,
        List<Namespace> namespaces,
        List<Event> precedent) {

    public Script {
        namespaces = List.copyOf(namespaces);
        precedent = List.copyOf(precedent);
    }

    /** The state of the world that the script sees at its start. */
    public record Origin(long seed, long epochMillis, String timeZone, int historySize) {}

    /** A server as scripts see it: under {@code tools} by its name or identifier, and perhaps as a global. */
    public record Namespace(String name, String identifier, boolean global) {}
}
