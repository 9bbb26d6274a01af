package dev.codemode.store;

import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.schedule.CronSchedule;
import com.github.kagkarlsson.scheduler.task.schedule.CronStyle;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;

/** A five-field cron expression, in a time zone. */
public record Cron(String expression, ZoneId zone) {

    /** Throws {@link IllegalArgumentException} if the expression is wrong, or names no time that will come. */
    public Instant nextAfter(Instant time) {
        if (expression.strip().split("\\s+", -1).length != 5) {
            throw new IllegalArgumentException("it needs five fields: minute, hour, day, month and weekday");
        }
        Instant next = new CronSchedule(expression.strip(), zone, CronStyle.UNIX)
                .getNextExecutionTime(ExecutionComplete.simulatedSuccess(time));
        if (next.isAfter(time.plus(Duration.ofDays(100 * 366)))) {
            throw new IllegalArgumentException("that time never comes");
        }
        return next;
    }
}
