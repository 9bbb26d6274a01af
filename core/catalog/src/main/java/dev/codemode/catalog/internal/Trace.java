package dev.codemode.catalog.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A place in a distributed trace, by the names of W3C Trace Context, which MCP's {@code _meta} and HTTP's headers share. */
public record Trace(Map<String, String> fields) {
    public static final Trace NONE = new Trace(Map.of());
    public static final List<String> NAMES = List.of("traceparent", "tracestate");
    private static final int MAX_CHARS = 512;

    /** What is too long is left out. Whether the rest is valid is for whoever continues the trace to say. */
    public static Trace of(Function<String, Optional<String>> carrier) {
        Map<String, String> fields = new HashMap<>();
        NAMES.forEach(name -> carrier.apply(name)
                .filter(value -> value.length() <= MAX_CHARS)
                .ifPresent(value -> fields.put(name, value)));
        return new Trace(fields);
    }
}
