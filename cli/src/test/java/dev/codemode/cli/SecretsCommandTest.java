package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

@Tag("slow")
class SecretsCommandTest {
    @Test
    void anOwnerKeepsATokenOutOfTheConfigurationAndTheirSessionKeepsItsServer(@TempDir Path folder) throws Exception {
        User user = new User(folder);
        user.addServer("own", User.CHECKOUT.resolve("testing/fixtures/tenants.mjs"), Map.of("TOKEN", "${secret:KEY}"));

        assertThat(user.run("secrets", "set", "KEY", "on-the-line").stderr())
                .contains("stdin")
                .doesNotContain("on-the-line");
        assertThat(user.complete(user.launcher("secrets", "set", "KEY"), "\uFEFFmy-token\r\n")
                        .stdout())
                .contains("used by own");

        JsonNode seen = user.run("eval", "own.whoami()").json();
        assertThat(seen.path("backwards").stringValue()).isEqualTo("nekot-ym");

        assertThat(user.run("eval", "own.whoami()").json()).isEqualTo(seen);
        assertThat(user.run("secrets", "list").stdout()).contains("KEY", "own").doesNotContain("my-token");

        assertThat(user.run("secrets", "rm", "KEY").status()).isZero();
        assertThat(user.run("audit").stdout().lines().map(Json::parse).map(line -> Json.text(line.path("outcome"))))
                .containsExactly("set", "done", "done", "removed");
    }
}
