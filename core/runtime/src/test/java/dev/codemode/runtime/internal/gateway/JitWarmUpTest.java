package dev.codemode.runtime.internal.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.runtime.Codemode;
import dev.codemode.runtime.Reply;
import dev.codemode.runtime.RunRequest;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Practice ends at the first script that fails, and the only sign would be slower runs. */
@Tag("slow")
class JitWarmUpTest {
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
}
