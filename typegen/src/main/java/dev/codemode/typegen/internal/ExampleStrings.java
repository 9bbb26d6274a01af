package dev.codemode.typegen.internal;

import static java.util.Map.entry;

import com.github.curiousoddman.rgxgen.RgxGen;
import com.github.curiousoddman.rgxgen.config.RgxGenOption;
import com.github.curiousoddman.rgxgen.config.RgxGenProperties;
import dev.codemode.catalog.Json;
import dev.codemode.catalog.internal.BoundedRegex;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Makes up a string that has a schema's format, length and pattern. */
public final class ExampleStrings {
    private static final int MAX_CHARS = 200;
    private static final int MAX_DEMANDED_CHARS = 1000;
    private static final int MAX_PATTERN_CHARS = 600;
    private static final int TRIES = 40;
    private static final int REPEATS = 4;
    private static final Pattern WIDE_COUNT = Pattern.compile("\\{(\\d{1,3}),(\\d{2,})?}");
    private static final Map<String, String> BY_FORMAT = Map.ofEntries(
            entry("date-time", "2025-01-31T09:00:00Z"),
            entry("date", "2025-01-31"),
            entry("time", "09:00:00Z"),
            entry("duration", "PT1H"),
            entry("email", "name@example.com"),
            entry("uri", "https://example.com"),
            entry("url", "https://example.com"),
            entry("hostname", "example.com"),
            entry("ipv4", "192.0.2.1"),
            entry("ipv6", "2001:db8::1"),
            entry("uuid", "00000000-0000-4000-8000-000000000000"),
            entry("json-pointer", "/a"),
            entry("byte", "dGV4dA=="),
            entry("int32", "1"),
            entry("int64", "1"),
            entry("uint64", "1"));

    private final int min;
    private final int max;
    private final String format;
    private final String pattern;

    public ExampleStrings(JsonNode schema) {
        min = Math.clamp(schema.path("minLength").asInt(0), 0, MAX_DEMANDED_CHARS);
        max = Math.clamp(schema.path("maxLength").asInt(MAX_CHARS), min, Math.max(min, MAX_CHARS));
        format = Json.text(schema.path("format"));
        pattern = Json.text(schema.path("pattern"));
    }

    /** For a value that the schema suggests. That of a date is often a mere word, such as "now". */
    public boolean accepts(String text) {
        return fits(text)
                && (!format.matches("date(-time)?|time|uuid")
                        || shapeOf(text).equals(shapeOf(BY_FORMAT.getOrDefault(format, ""))));
    }

    /** The variant tells apart the items of an array, which may have to be unique. */
    public String make(String name, int variant) {
        String plain = sized(BY_FORMAT.getOrDefault(format, name + (variant == 0 ? "" : variant)));
        return fits(plain) ? plain : generated(variant).orElse(plain);
    }

    private String sized(String text) {
        String padded = text + "x".repeat(min);
        int length = Math.clamp(text.codePointCount(0, text.length()), min, max);
        return padded.substring(0, padded.offsetByCodePoints(0, length));
    }

    /** The one with the fewest odd characters, since it may have to stand in a path or a header. */
    private Optional<String> generated(int variant) {
        int repeats = Math.clamp(min, REPEATS, MAX_CHARS);
        // A pattern with a large count would have the generator write that much.
        String modest = WIDE_COUNT.matcher(pattern).replaceAll(count -> {
            int least = Integer.parseInt(count.group(1));
            return "{" + least + "," + Math.max(least, repeats) + "}";
        });
        if (modest.length() >= MAX_PATTERN_CHARS || modest.matches("(?s).*\\{\\d{4}.*|.*(\\)\\{\\d\\d.*){3}")) {
            return Optional.empty();
        }
        try {
            RgxGenProperties shortRepeats = new RgxGenProperties();
            RgxGenOption.INFINITE_PATTERN_REPETITION.setInProperties(shortRepeats, repeats);
            RgxGen generator = RgxGen.parse(shortRepeats, modest);
            Random sameEachTime = new Random(variant);
            return Stream.generate(() -> generator.generate(sameEachTime))
                    .limit(TRIES)
                    .flatMap(made -> Stream.of(made, sized(made)))
                    .filter(this::fits)
                    .min(Comparator.comparingInt(
                            made -> made.replaceAll("[\\w-]", "").length()));
        } catch (RuntimeException _) {
            return Optional.empty();
        }
    }

    private boolean fits(String text) {
        int length = text.codePointCount(0, text.length());
        try {
            return length >= Math.min(Math.max(min, 1), max) && length <= max && new BoundedRegex(pattern).find(text);
        } catch (IllegalArgumentException | IllegalStateException _) {
            // Where the pattern cannot be used, nothing is known against the text.
            return true;
        }
    }

    private static String shapeOf(String text) {
        return text.replaceAll("\\w+", "a");
    }
}
