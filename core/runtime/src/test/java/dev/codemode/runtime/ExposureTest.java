package dev.codemode.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.runtime.internal.settings.BuiltIn;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExposureTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            up.add     | up_add
            up*.add    | up_add up_2_add
            up_*.add   | up_2_add
            up-2.add   | up_2_add
            """)
    void aPathExposesTheToolsOfEveryServerThatItMatches(String path, String names) throws Exception {
        try (TestGateway gateway = new TestGateway("{\"expose\": \"" + path + "\"}", new FakeTools("up-2"))) {
            assertThat(gateway.codemode().agentTools().definitions())
                    .extracting(AgentTools.Definition::name)
                    .filteredOn(name -> BuiltIn.named(name).isEmpty())
                    .containsExactly(names.split(" ", -1));
        }
    }
}
