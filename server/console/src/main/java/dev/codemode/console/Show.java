package dev.codemode.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codemode.catalog.Json;
import dev.codemode.catalog.Text;
import dev.codemode.catalog.ToolResult;
import dev.codemode.console.internal.ValueText;
import dev.codemode.console.internal.Words;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Puts values into words for the templates, which escape them. */
public final class Show {
    private static final int JSON_CHARS = 20_000;
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("MMM d, HH:mm:ss 'UTC'", Locale.ENGLISH).withZone(ZoneOffset.UTC);

    private Show() {}

    /** A field as text, or empty. */
    public static String text(JsonNode holder, String field) {
        return Text.harmless(holder.path(field).asString(""));
    }

    /** Indented and whole, as one must see what one approves. */
    public static String json(JsonNode value) {
        return ValueText.of(value.isString() ? Json.string(Json.write(value)) : value);
    }

    /** @deprecated The console shows a large value as a tree, and does not cut it. */
    @Deprecated
    public static String excerpt(JsonNode value) {
        return Text.start(ValueText.of(value), JSON_CHARS);
    }

    public static String line(String text, int maxChars) {
        return Text.harmless(Text.start(text.strip().lines().findFirst().orElse(""), maxChars));
    }

    /**
     * What a call was answered with, without MCP's envelope if it is just text.
     *
     * @deprecated The console shows a result as a tree, and does not cut it.
     */
    @Deprecated
    public static String result(JsonNode raw) {
        ToolResult result = new ToolResult(raw);
        return excerpt(
                result.structured().orElseGet(() -> result.text().isEmpty() ? raw : Json.parseOrString(result.text())));
    }

    public static String time(JsonNode holder, String field) {
        return holder.has(field) ? TIME.format(Instant.parse(text(holder, field))) : "";
    }

    public static String duration(JsonNode holder, String field) {
        long millis = holder.path(field).asLong(-1);
        return millis < 0 ? "" : millis < 1000 ? millis + " ms" : String.format(Locale.ROOT, "%.1f s", millis / 1000.0);
    }

    public static String number(long value) {
        return Words.number(value);
    }

    public static String percent(long part, long whole) {
        return String.format(Locale.ROOT, "%.2f%%", 100.0 * part / Math.max(1, whole));
    }

    /** As a part of an address. */
    public static String encoded(JsonNode holder, String field) {
        return encoded(holder.path(field).asString(""));
    }

    public static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** How long a run's timeline is. One that has not ended reaches to now. */
    public static long spanMs(JsonNode run) {
        long own = text(run, "state").equals("running")
                ? Duration.between(Instant.parse(text(run, "startedAt")), Instant.now())
                        .toMillis()
                : run.path("durationMs").asLong(0);
        return run.path("calls")
                .valueStream()
                .mapToLong(call ->
                        call.path("startMs").asLong(0) + call.path("durationMs").asLong(0))
                .reduce(Math.max(1, own), Math::max);
    }

    /** The colour for a state of any kind. */
    public static String tone(String state) {
        return switch (state) {
            case "ok", "done", "listed", "reused", "approved", "saved", "read-only", "connected" -> "good";
            case "failed", "failing", "dead", "rejected", "interrupted", "destructive" -> "bad";
            case "paused", "pending", "waiting", "unknown", "candidate", "changed", "unlisted", "missing", "held" ->
                "warn";
            case "running", "starting", "queued", "private", "in flight", "dry run" -> "busy";
            default -> "plain";
        };
    }

    /** Each tool's calls together, the tools in the order of their first calls. */
    public static Map<String, List<JsonNode>> byTool(JsonNode calls) {
        return calls.valueStream()
                .collect(Collectors.groupingBy(call -> text(call, "tool"), LinkedHashMap::new, Collectors.toList()));
    }
}
