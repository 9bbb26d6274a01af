package dev.codemode.sandbox;

import java.util.HashMap;
import java.util.Map;

/** A value for each {@link Limit}: the one given here, or else its default. */
public record Limits(Map<Limit, Integer> overrides) {
    public static final Limits DEFAULTS = new Limits(Map.of());

    public Limits {
        overrides = Map.copyOf(overrides);
        overrides.forEach((limit, value) -> {
            if (value < limit.min() || value > limit.max()) {
                throw new IllegalArgumentException(
                        "%s must be from %d to %d: %d".formatted(limit.setting(), limit.min(), limit.max(), value));
            }
        });
    }

    public int get(Limit limit) {
        return overrides.getOrDefault(limit, limit.defaultValue());
    }

    public Limits with(Limit limit, int value) {
        Map<Limit, Integer> changed = new HashMap<>(overrides);
        changed.put(limit, value);
        return new Limits(changed);
    }

    /** The failure for going past a limit. It says what happened, and names the setting and its value. */
    public Failure exceeded(Limit limit, String what) {
        ErrorCode code = limit == Limit.MEMORY_MB ? ErrorCode.MEMORY_LIMIT : ErrorCode.LIMIT_EXCEEDED;
        return new Failure(code, "%s (limits.%s is %d)".formatted(what, limit.setting(), get(limit)))
                .withHint(advice(limit));
    }

    private static String advice(Limit limit) {
        return switch (limit) {
            case MEMORY_MB -> "Hold less at once: look for a loop that grows without end, or work page by page.";
            case STACK_MB -> "Check the recursion's base case, or use a loop.";
            case MAX_CALLS -> "Use a tool that takes a batch, or split the work across runs.";
            case MAX_TIMERS -> "Wait for timers, or clear them, before setting more.";
            case CODE_CHARS -> "Pass data as arg, or read it with a tool, rather than writing it into the code.";
            case ARGUMENT_CHARS -> "Send the data in smaller parts.";
            case RESULT_CHARS -> "Filter or aggregate in the script, and return only what you need.";
            case TOOL_RESULT_BYTES -> "Ask the tool for less, with a filter, a range or a page size.";
            case LOG_CHARS -> "Log less, and return what you need to see.";
            default -> "";
        };
    }
}
