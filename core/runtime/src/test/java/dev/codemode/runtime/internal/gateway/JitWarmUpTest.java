package dev.codemode.runtime.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class JitWarmUpTest {
    /** Practice ends at the first script that fails, and the only sign would be slower runs. */
    @Test
    void eachKindOfScriptSucceeds(@TempDir Path home) {
        try (Codemode codemode = Codemode.builder()
                .home(home)
                .configJson("{}")
                .source(new WarmUpTools())
                .build()) {
            for (int round = 0; round < 3; round++) {
                Reply reply = codemode.run(RunRequest.of(JitWarmUp.script(round))
                        .withArgument(Json.object().put("round", round)));

                assertThat(reply.error()).isEmpty();
            }
        }
    }

    @Test
    void isLeftOutOnceRealRequestsHaveDoneItsWork() {
        Activity real = new Activity();
        for (int request = 0; request < JitWarmUp.ROUNDS; request++) {
            real.begin();
            real.end();
        }
        AtomicBoolean hasBegun = new AtomicBoolean();

        new JitWarmUp(
                        _ -> {
                            hasBegun.set(true);
                            throw new IllegalStateException("no gateway to practise in");
                        },
                        real,
                        () -> false)
                .run();

        assertThat(hasBegun).isFalse();
    }
}
