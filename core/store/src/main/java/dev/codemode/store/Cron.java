package dev.codemode.store;

import static java.util.stream.Collectors.joining;

import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.schedule.CronSchedule;
import com.github.kagkarlsson.scheduler.task.schedule.CronStyle;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A five-field cron expression, or a name such as {@code @daily}, in a time zone. */
public record Cron(String expression, ZoneId zone) {
    private static final Map<String, String> NAMED = Map.of(
            "@hourly",
            "0 * * * *",
            "@daily",
            "0 0 * * *",
            "@midnight",
            "0 0 * * *",
            "@weekly",
            "0 0 * * 0",
            "@monthly",
            "0 0 1 * *",
            "@yearly",
            "0 0 1 1 *",
            "@annually",
            "0 0 1 1 *");

    private static final List<String> WEEKDAYS = List.of("SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT");
    private static final Pattern WEEKDAY_RANGE = Pattern.compile("([A-Z]{3}|[0-7])-([A-Z]{3}|[0-7])(?:/([1-7]))?");

    /**
     * A fixed hour comes once a day when the clocks change, as it does in Unix: a time that they skip at once after the
     * gap, and one that they repeat the first time. An expression for every hour goes by the time that passes.
     *
     * @throws IllegalArgumentException if the expression is wrong, or names no time that will come
     */
    public Instant nextAfter(Instant time) {
        String[] fields = NAMED.getOrDefault(expression.strip(), expression)
                .strip()
                .toUpperCase(Locale.ROOT)
                .split("\\s+", -1);
        if (fields.length != 5) {
            throw new IllegalArgumentException("it needs five fields: minute, hour, day, month and weekday");
        }
        fields[4] =
                Stream.of(fields[4].split(",", -1)).map(Cron::spellOutWeekdays).collect(joining(","));
        String plain = String.join(" ", fields);
        if (fields[1].equals("*")) {
            return next(plain, zone, time);
        }
        LocalDateTime shown = LocalDateTime.ofInstant(time, zone);
        while (true) {
            shown = LocalDateTime.ofInstant(
                    next(plain, ZoneOffset.UTC, shown.toInstant(ZoneOffset.UTC)), ZoneOffset.UTC);
            ZoneOffsetTransition change = zone.getRules().getTransition(shown);
            Instant due = change != null && change.isGap()
                    ? change.getInstant()
                    : shown.atZone(zone).toInstant();
            if (due.isAfter(time)) {
                return due;
            }
        }
    }

    private static Instant next(String expression, ZoneId zone, Instant time) {
        Instant next = new CronSchedule(expression, zone, CronStyle.UNIX)
                .getNextExecutionTime(ExecutionComplete.simulatedSuccess(time));
        if (next.isAfter(time.plus(Duration.ofDays(100 * 366)))) {
            throw new IllegalArgumentException("that time never comes");
        }
        return next;
    }

    /** The library takes Sunday for the week's last day, and so refuses a range that starts there or runs past it. */
    private static String spellOutWeekdays(String part) {
        Matcher range = WEEKDAY_RANGE.matcher(part);
        if (!range.matches()) {
            return part;
        }
        int first = weekday(range.group(1));
        int last = weekday(range.group(2));
        int step = range.group(3) == null ? 1 : Integer.parseInt(range.group(3));
        return IntStream.iterate(first, day -> day <= (last < first ? last + 7 : last), day -> day + step)
                .mapToObj(day -> String.valueOf(day % 7))
                .distinct()
                .collect(joining(","));
    }

    private static int weekday(String name) {
        int day = name.length() == 1 ? Integer.parseInt(name) : WEEKDAYS.indexOf(name);
        if (day < 0) {
            throw new IllegalArgumentException(name + " is no weekday");
        }
        return day;
    }
}
