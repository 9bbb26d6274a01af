package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.testing.Installed;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The steps are in testing/fixtures/console.mjs, which leaves its screenshots in target/screenshots. */
@Tag("slow")
class ConsoleTest {

    @Test
    void aPersonUsesEveryPageInChromium(@TempDir Path folder) throws Exception {
        Path chromium = Installed.chromium();
        User operator = new User(folder);
        operator.addServer("gone", folder.resolve("missing.mjs"), Map.of());
        operator.configure("""
                {"auth": {"tokens": [{"name": "ada", "token": "token-of-ada"}, {"name": "root", "token": "token-of-root", "role": "admin"}]},
                 "policy": [{"match": "up.remove", "action": "ask"}],
                 "triggers": {"nightly": {"snippet": "greet", "cron": "0 3 * * *", "arg": {"who": "night"}}}}
                """);
        try (User.Served server = operator.serve("serve", "--port", "0")) {
            User.Output browser = operator.complete(
                    operator.command(
                            "node",
                            User.CHECKOUT + "/testing/fixtures/console.mjs",
                            server.url(),
                            chromium.toString(),
                            Path.of("target/screenshots").toAbsolutePath().toString()),
                    "");
            assertThat(browser.status()).as(browser.stderr()).isZero();
        }
        assertThat(operator.upstreamLog())
                .filteredOn(call -> call.contains("\"remove\""))
                .hasSize(1);
    }
}
