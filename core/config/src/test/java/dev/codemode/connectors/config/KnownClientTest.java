package dev.codemode.connectors.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KnownClientTest {
    @ParameterizedTest
    @EnumSource
    void anEmptyVariableDoesNotLeadIntoTheWorkingDirectory(KnownClient client) {
        Map<String, String> empty = Map.of("HOME", "", "XDG_CONFIG_HOME", "", "APPDATA", "", "CODEX_HOME", "");
        assertThat(client.possibleFiles(empty).toList())
                .isEqualTo(client.possibleFiles(Map.of()).toList());
    }
}
