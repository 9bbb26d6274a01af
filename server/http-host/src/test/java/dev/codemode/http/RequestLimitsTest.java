package dev.codemode.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.testing.Patience;
import dev.codemode.testing.Web;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RequestLimitsTest {
    private static final String TOO_LARGE = "The request is over 1000 bytes (http.requestBytes)";
    private static final String UPLOAD = "POST /size HTTP/1.1\nHost: localhost\nConnection: close\n";

    @AutoClose
    private final TestHost server = new TestHost(limits("\"requestBytes\": 1000"));

    @BeforeEach
    void measureBodies() {
        server.on("/size", exchange -> exchange.send(200, "text/plain", String.valueOf(exchange.body().length)));
    }

    @Test
    void aBodyMayHaveAsManyBytesAsTheLimitAndNoMore() {
        assertThat(server.stranger().post("/size", "é".repeat(500)).body()).isEqualTo("1000");
        assertThat(server.stranger().post("/size", "é".repeat(500) + "x").refusal())
                .isEqualTo("413 " + TOO_LARGE);
    }

    @Test
    void aBodyThatIsDeclaredTooLargeIsNotWaitedFor() throws IOException {
        assertThat(server.stranger().sendRaw(UPLOAD + "Content-Length: 5000000000\n\n"))
                .startsWith("HTTP/1.1 413")
                .contains(TOO_LARGE);
    }

    @Test
    void aBodyOfUndeclaredLengthIsHeldToTheLimitToo() throws IOException {
        String chunk = "258\n" + "x".repeat(0x258) + "\n";
        assertThat(server.stranger().sendRaw(UPLOAD + "Transfer-Encoding: chunked\n\n" + chunk + chunk + "0\n\n"))
                .startsWith("HTTP/1.1 413")
                .contains(TOO_LARGE);
    }

    @Test
    void theRateIsCountedForEachUserWhicheverTokenTheyUse() {
        server.home.configure(limits("\"requestsPerMinute\": 1"));
        assertThat(server.with("token-of-ada").get("/me").status()).isEqualTo(200);
        Web.Answer second = server.with("ada-in-person").get("/me");
        assertThat(second.refusal())
                .isEqualTo("429 You have made over 1 requests in a minute (http.requestsPerMinute)");

        assertThat(server.with("token-of-bob").get("/me").status()).isEqualTo(200);
    }

    @Test
    void aMinutesWorthOfRequestsMayComeAtOnceAndComesBackEvenly() {
        server.home.configure(limits("\"requestsPerMinute\": 3"));
        assertThat(burst(4)).containsExactly(200, 200, 200, 429);
        server.clock.advance(Duration.ofMillis(4500));
        assertThat(server.with("token-of-ada").get("/me").header("Retry-After")).isEqualTo("16");
        server.clock.advance(Duration.ofSeconds(16));
        assertThat(burst(2)).containsExactly(200, 429);
        server.clock.advance(Duration.ofHours(1));
        assertThat(burst(4)).containsExactly(200, 200, 200, 429);
    }

    @Test
    void aClockThatIsSetBackLocksNobodyOut() {
        server.home.configure(limits("\"requestsPerMinute\": 2"));
        assertThat(burst(1)).containsExactly(200);
        server.clock.advance(Duration.ofHours(-1));
        assertThat(burst(2)).containsExactly(200, 429);
    }

    @Test
    void aUserMayHaveFourRequestsOpenForEachRunAndGetsThePlacesBack() throws InterruptedException {
        server.home.configure(limits("\"concurrentRuns\": 1"));
        List<CompletableFuture<Web.Answer>> held = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            held.add(server.hold("token-of-ada", ""));
        }
        Web.Answer fifth = server.with("token-of-ada").get("/me");
        assertThat(fifth.refusal()).isEqualTo("429 You have 4 requests open already (http.concurrentRuns)");
        assertThat(fifth.header("Retry-After")).isEqualTo("1");
        assertThat(server.with("token-of-bob").get("/me").status()).isEqualTo(200);

        server.release();
        assertThat(held).extracting(answer -> answer.join().status()).containsOnly(200);
        Patience.await().until(() -> !server.host.isBusy());
        assertThat(server.with("token-of-ada").get("/me").status()).isEqualTo(200);
    }

    private List<Integer> burst(int requests) {
        return Stream.generate(() -> server.with("token-of-ada").get("/me").status())
                .limit(requests)
                .toList();
    }

    private static String limits(String http) {
        return "{" + TestHost.TOKENS + ", \"http\": {" + http + "}}";
    }
}
