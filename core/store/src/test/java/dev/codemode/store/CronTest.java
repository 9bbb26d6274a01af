package dev.codemode.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CronTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                // Berlin's clocks go from 2:00 to 3:00 on 28 March 2027, and from 3:00 back to 2:00 on 31 October.
                "30 2 * * *        | 2027-03-27T12:00 | 03-28T03:00+02:00 03-29T02:30+02:00 03-30T02:30+02:00",
                "0,30 2,3 * * *    | 2027-03-27T12:00 | 03-28T03:00+02:00 03-28T03:30+02:00 03-29T02:00+02:00",
                "30 2 * * *        | 2027-10-30T12:00 | 10-31T02:30+02:00 11-01T02:30+01:00 11-02T02:30+01:00",
                "30 * * * *        | 2027-10-31T01:45 | 10-31T02:30+02:00 10-31T02:30+01:00 10-31T03:30+01:00",
                // 7 January is a Thursday.
                "0 9 * * SUN-THU   | 2027-01-07T00:00 | 01-07T09:00+01:00 01-10T09:00+01:00 01-11T09:00+01:00",
                "0 9 * * fri-sun   | 2027-01-09T12:00 | 01-10T09:00+01:00 01-15T09:00+01:00 01-16T09:00+01:00",
                "0 9 * * 6-1       | 2027-01-09T12:00 | 01-10T09:00+01:00 01-11T09:00+01:00 01-16T09:00+01:00",
                "0 9 * * 0-7       | 2027-01-08T12:00 | 01-09T09:00+01:00 01-10T09:00+01:00 01-11T09:00+01:00",
                "0 9 * * 1-5/2,SUN | 2027-01-07T00:00 | 01-08T09:00+01:00 01-10T09:00+01:00 01-11T09:00+01:00",
                "0 9 12 jan-feb 7  | 2027-01-07T00:00 | 01-10T09:00+01:00 01-12T09:00+01:00 01-17T09:00+01:00",
                "@weekly           | 2027-01-07T00:00 | 01-10T00:00+01:00 01-17T00:00+01:00 01-24T00:00+01:00"
            })
    void theNextThreeTimes(String expression, LocalDateTime start, String expected) {
        ZoneId berlin = ZoneId.of("Europe/Berlin");

        assertThat(Stream.iterate(start.atZone(berlin).toInstant(), new Cron(expression, berlin)::nextAfter)
                        .skip(1)
                        .limit(3)
                        .map(time -> time.atZone(berlin)
                                .toOffsetDateTime()
                                .toString()
                                .substring("2027-".length()))
                        .collect(joining(" ")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"0 9 * * SUN-FOO, FOO is no weekday", "0 9 30 2 *, never comes", "@reboot, five fields"})
    void whatIsWrongIsSaid(String expression, String why) {
        assertThatThrownBy(() -> new Cron(expression, ZoneId.of("UTC")).nextAfter(Instant.EPOCH))
                .hasMessageContaining(why);
    }
}
