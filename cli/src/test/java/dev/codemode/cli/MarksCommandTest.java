package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class MarksCommandTest {
    private static final String CONFIG = """
            {"mcpServers": {
               "shop": {"commands": {"list_orders": {"command": ["true"]}, "pay": {"command": ["true"]}}},
               "broken": {"command": "no-such-program"}},
             "codemode": {"policy": [{"match": ["@destructive", "shop.pai"], "action": "ask"}]}}""";

    @Test
    void marksAreWrittenOnlyWithApplyAndTestSaysWhatThePolicyMisses(@TempDir Path folder) throws Exception {
        User user = new User(folder);
        Path config = Files.writeString(user.home.resolve("config.json"), CONFIG);

        User.Output suggested = user.run("marks", "--json");
        assertThat(suggested.stdout()).isEqualTo("{\"shop\":{\"readOnly\":[\"list_orders\"]}}\n");
        assertThat(suggested.stderr()).contains("broken is unavailable");
        assertThat(user.run("marks", "broken").status()).isOne();
        assertThat(config).hasContent(CONFIG);

        assertThat(user.run("marks", "shop", "--apply").stdout()).contains("Marked 1 tool as read-only");
        User.Output test = user.run("test");
        assertThat(test.stdout()).contains("@destructive misses 1 tool ");
        assertThat(test.stderr()).contains("\"shop.pai\" matches no tool").doesNotContain("@destructive");
    }
}
