package dev.codemode.runtime.internal.journal;

import tools.jackson.databind.JsonNode;

/**
 * A call that a script is expected to make.
 *
 * @param number its place in its list, from 1, by which placeholders refer to it
 * @param digest empty if the arguments hold a placeholder
 * @param spent whether it has been sent since
 */
public record ForeseenCall(
        int number,
        String tool,
        String exactTool,
        String digest,
        int occurrence,
        boolean writes,
        JsonNode arguments,
        boolean spent) {
    public static ForeseenCall of(int number, ResolvedCall call, boolean hasPlaceholders) {
        return new ForeseenCall(
                number,
                call.tool().path(),
                call.tool().exactPath(),
                hasPlaceholders ? "" : call.digest(),
                call.occurrence(),
                call.writes(),
                call.arguments(),
                false);
    }

    public boolean hasPlaceholders() {
        return digest.isEmpty();
    }

    /** Whether this is that very call, with nothing left to fill in. */
    public boolean is(ResolvedCall call) {
        return digest.equals(call.digest()) && occurrence == call.occurrence();
    }
}
