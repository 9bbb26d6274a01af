package dev.codemode.console;

import dev.codemode.catalog.Json;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import tools.jackson.databind.JsonNode;

/** Tokens saved by day, as bars. Heights and places are percentages; a day that cost tokens hangs below the line. */
public record SavingsChart(JsonNode days) {

    public record Bar(String x, String y, String width, String height, String label, boolean isLoss) {}

    public long total(String field) {
        return days.valueStream().mapToLong(day -> day.path(field).longValue()).sum();
    }

    public long highest() {
        return Math.max(1, tokens().max().orElse(0));
    }

    public String baseline() {
        return Show.percent(highest(), range());
    }

    public List<Bar> bars() {
        return IntStream.range(0, days.size())
                .mapToObj(i -> {
                    JsonNode day = days.path(i);
                    long tokens = day.path("tokens").longValue();
                    return new Bar(
                            Show.percent(10L * i + 1, 10L * days.size()),
                            Show.percent(highest() - Math.max(0, tokens), range()),
                            Show.percent(8, 10L * days.size()),
                            Show.percent(Math.abs(tokens), range()),
                            "%s: %s tokens in %s runs"
                                    .formatted(Json.text(day.path("day")), Show.number(tokens), day.path("runs")),
                            tokens < 0);
                })
                .toList();
    }

    public String firstDay() {
        return Json.text(days.path(0).path("day"));
    }

    private long range() {
        return highest() - Math.min(0, tokens().min().orElse(0));
    }

    private LongStream tokens() {
        return days.valueStream().mapToLong(day -> day.path("tokens").longValue());
    }
}
