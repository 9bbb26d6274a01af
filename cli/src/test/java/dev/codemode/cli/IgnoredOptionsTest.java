package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.codemode.cli.internal.config.ServerCommands;
import dev.codemode.cli.internal.tools.ToolsCommand;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class IgnoredOptionsTest {
    @Test
    void theGatewaysOwnToolsNeedAFormat() {
        ToolsCommand tools = CommandLine.populateCommand(new ToolsCommand(), "--gateway");
        assertThatThrownBy(tools::call)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith("--gateway needs --format");
    }

    @Test
    void aCallTakesItsArgumentsOnce() {
        ServerCommands.CallTool call =
                CommandLine.populateCommand(new ServerCommands.CallTool(), "up.add", "{}", "--arg", "{}");
        assertThatThrownBy(call::call)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageEndingWith("not both");
    }
}
