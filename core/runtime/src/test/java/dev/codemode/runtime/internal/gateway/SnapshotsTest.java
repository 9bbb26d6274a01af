package dev.codemode.runtime.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.codemode.runtime.internal.run.RunReply;
import dev.codemode.runtime.internal.run.RunSpec;
import dev.codemode.runtime.internal.settings.ConfigurationSource;
import dev.codemode.runtime.internal.settings.Identity;
import dev.codemode.runtime.internal.settings.Subset;
import dev.codemode.sandbox.Limit;
import dev.codemode.sandbox.Outcome;
import dev.codemode.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is open and what is closed, as the configuration changes under a gateway's requests. */
@Tag("slow")
class SnapshotsTest {
    private final List<Sandbox> sandboxes = new CopyOnWriteArrayList<>();

    @TempDir
    Path home;

    @Test
    void aReloadBeforeARunHasStartedLeavesItsSandboxOpenUntilTheRequestEnds() throws IOException {
        try (Gateway gateway = open()) {
            gateway.warmUp();

            RunReply reply = gateway.serve(Identity.LOCAL, scope -> {
                Files.writeString(home.resolve("config.json"), "{\"codemode\": {\"limits\": {\"maxCalls\": 1}}}");
                assertThat(gateway.settings().limits().get(Limit.MAX_CALLS)).isEqualTo(1);
                return scope.runner().run(RunSpec.of("6 * 7"));
            });

            assertThat(reply.json().path("result").toString())
                    .as(reply.toString())
                    .isEqualTo("42");
            assertThat(sandboxes).hasSize(1);
            await().until(() -> isClosed(sandboxes.getFirst()));
        }
    }

    @Test
    void aWarmUpThatIsClosedAtOnceLeavesNoWorker() throws InterruptedException {
        Gateway gateway = open();

        Thread warmUp = gateway.startJitWarmUp();
        gateway.close();
        warmUp.join();

        assertThat(sandboxes).allMatch(SnapshotsTest::isClosed);
    }

    @Test
    void aWarmUpWaitsForARequestThatRunsNoScript() throws InterruptedException {
        Thread warmUp;
        try (Gateway gateway = open()) {
            warmUp = gateway.serve(Identity.LOCAL, _ -> {
                Thread started = gateway.startJitWarmUp();
                await().during(Duration.ofSeconds(1)).until(sandboxes::isEmpty);
                return started;
            });

            await().atMost(Duration.ofMinutes(1)).until(() -> !sandboxes.isEmpty());
        }
        warmUp.join();
    }

    @Test
    void aRequestThatOutlastsTheGatewayStartsNoWorker() {
        Gateway gateway = open();

        assertThatThrownBy(() -> gateway.serve(Identity.LOCAL, scope -> {
                    gateway.close();
                    return scope.snippetIndex().parse("1");
                }))
                .hasMessage("the gateway is closed");
        assertThat(sandboxes).isEmpty();
    }

    private Gateway open() {
        InstantSource clock = InstantSource.system();
        return new Gateway(new GatewayOptions(
                new ConfigurationSource(Optional.empty(), Optional.empty(), home, Map.of(), clock),
                new Sources(Subset.ALL, Optional.empty(), List.of()),
                List.of(),
                (_, _, _) -> {},
                (_, _, _) -> {},
                limits -> {
                    sandboxes.add(new Sandbox(limits, Path.of("target", "workers"), false));
                    return sandboxes.getLast();
                },
                new Commons(),
                false,
                clock,
                ZoneOffset.UTC));
    }

    private static boolean isClosed(Sandbox sandbox) {
        return sandbox.parse("1").ending() instanceof Outcome.Failed failed
                && failed.failure().message().contains("the sandbox is closed");
    }
}
