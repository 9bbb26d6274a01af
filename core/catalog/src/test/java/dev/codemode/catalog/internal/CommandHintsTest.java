package dev.codemode.catalog.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandHintsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {"snippets promote open-bugs", "auth 'my server'", "eval --resume r_ab12 --reread", "runs list"})
    void theOptionsGoAfterTheWholeCommand(String command) {
        CommandHints hints = new CommandHints(List.of("--config", "my config.json"));

        assertThat(hints.complete("Run `codemode %s`.".formatted(command)))
                .isEqualTo("Run `codemode %s --config 'my config.json'`.".formatted(command));
    }
}
