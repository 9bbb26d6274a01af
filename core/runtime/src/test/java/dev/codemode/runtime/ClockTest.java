package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.catalog.Json;
import dev.codemode.sandbox.ErrorCode;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What depends on the time of day goes by the clock that the gateway was given. */
@Tag("stored")
class ClockTest {
    @RegisterExtension
    static final TestGateway GATEWAY = new TestGateway("""
            {"policy": [{"match": "up.put", "rateLimit": {"calls": 1, "perSeconds": 3600}}]}""");

    @Test
    void aScriptAndItsRecordHaveTheGatewaysTime() {
        GATEWAY.skip(Duration.ofDays(4000));

        Reply reply = GATEWAY.run("new Date().toISOString()");

        Instant later = Instant.now().plus(Duration.ofDays(3999));
        assertThat(Instant.parse(reply.resultAs(String.class))).isAfter(later);
        assertThat(Instant.parse(
                        Json.text(GATEWAY.codemode().runs().show(reply.run()).path("startedAt"))))
                .isAfter(later);
    }

    @Test
    void aRateLimitAllowsTheNextCallOnceItsPeriodIsOver() {
        GATEWAY.result("up.put()");
        GATEWAY.skip(Duration.ofMinutes(50));
        assertThat(GATEWAY.run("up.put()").errorCode()).contains(ErrorCode.LIMIT_EXCEEDED);

        GATEWAY.skip(Duration.ofMinutes(10));
        assertThat(GATEWAY.run("up.put()").errorCode()).isEmpty();
    }

    @Test
    void aRunIsKeptForThirtyDays() {
        Reply old = GATEWAY.run("1");
        GATEWAY.skip(Duration.ofDays(29));
        GATEWAY.run("2");
        assertThat(GATEWAY.codemode().runs().show(old.run()).path("code")).isEqualTo(Json.string("1"));

        GATEWAY.skip(Duration.ofDays(2));
        GATEWAY.run("3");
        assertThatThrownBy(() -> GATEWAY.codemode().runs().show(old.run())).isInstanceOf(NotFoundException.class);
    }

    @Test
    void aClientsSessionEndsWhenItHasBeenIdleAndNotBefore() {
        Visits sessions = Hosting.of(GATEWAY.codemode()).sessions("test", Duration.ofHours(2));
        String id = sessions.open(new Visits.Visit("owner", Json.object()));
        for (int use = 0; use < 3; use++) {
            GATEWAY.skip(Duration.ofHours(1));
            assertThat(sessions.find(id)).isPresent();
        }

        GATEWAY.skip(Duration.ofHours(2));
        assertThat(sessions.find(id)).isEmpty();
    }

    @Test
    void theReusedAnswersOfAnUnmarkedToolAreSaidToBeOld() {
        Reply failed = GATEWAY.run("await up.write(); oops()");
        GATEWAY.skip(Duration.ofHours(5));

        assertThat(GATEWAY.resume(failed, "await up.write()").warnings())
                .singleElement()
                .asString()
                .contains("up.write were reused", "5 h old");
    }
}
