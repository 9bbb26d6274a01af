package dev.codemode.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.JobOptions;
import dev.codemode.runtime.User;
import dev.codemode.testing.Patience;
import dev.codemode.testing.Web;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class StatusRoutesTest {
    @AutoClose
    private final TestHost server = new TestHost("{" + TestHost.TOKENS + "}");

    private final Web bob = server.with("token-of-bob");

    @Test
    void healthNeedsNoTokenAndAnswersOnlyGetAndHead() {
        assertThat(server.stranger().get("/healthz").body()).isEqualTo("{\"status\":\"ok\"}");
        assertThat(server.stranger().send("HEAD", "/healthz", "").status()).isEqualTo(200);
        assertThat(server.stranger().post("/healthz", "").refusal()).isEqualTo("404 There is nothing here");
    }

    @Test
    void aServerWithoutItsDatabaseIsUnhealthy() throws IOException {
        Files.createDirectory(server.home.folder().resolve("codemode.db"));
        assertThat(server.stranger().get("/healthz").refusal()).isEqualTo("503 The database cannot be reached");
    }

    @Test
    void aServerWithoutAnIssuerHasNoResourceMetadata() {
        assertThat(bob.get("/.well-known/oauth-protected-resource").refusal())
                .isEqualTo("404 This server has no issuer");
    }

    @Test
    void metricsNeedATokenAndCountAnswersByStatus() {
        assertThat(server.stranger().get("/metrics").refusal()).isEqualTo("401 A bearer token is needed");
        bob.get("/nowhere");
        bob.get("/nowhere");
        // An answer is counted after it has been sent.
        Patience.await().until(() -> !server.host.isBusy());
        Web.Answer metrics = bob.get("/metrics");
        assertThat(metrics.header("Content-Type")).isEqualTo("text/plain; version=0.0.4; charset=utf-8");
        assertThat(metrics.body().lines())
                .filteredOn(line -> line.startsWith("codemode_http_requests_total"))
                .containsExactly(
                        "codemode_http_requests_total{status=\"401\"} 1.0",
                        "codemode_http_requests_total{status=\"404\"} 2.0");
    }

    @Test
    @Tag("slow")
    void metricsCountEverybodysRunsCallsAndJobsAndNameNoUser() throws InterruptedException {
        Codemode owner = server.codemode.as(new User("script-owner", User.Role.USER, false));
        owner.run("await up.echo({text: 'a'}); return up.echo({text: 'b'})");
        owner.run("throw 1");
        owner.snippets().add("one.js", "1", Optional.empty());
        assertThat(bob.get("/metrics").body().lines()).contains("codemode_jobs{state=\"queued\"} 0.0");
        owner.jobs().submit("one", Json.object(), JobOptions.DEFAULTS, Optional.empty());

        String metrics = bob.get("/metrics").body();
        assertThat(metrics.lines())
                .contains(
                        "codemode_runs_seconds_count{outcome=\"OK\"} 1",
                        "codemode_runs_seconds_count{outcome=\"SCRIPT_ERROR\"} 1",
                        "codemode_calls_seconds_bucket{answered=\"true\",server=\"up\",le=\"+Inf\"} 2",
                        "codemode_jobs{state=\"queued\"} 1.0",
                        "codemode_jobs{state=\"dead\"} 0.0");
        assertThat(metrics).doesNotContain("script-owner");
    }
}
