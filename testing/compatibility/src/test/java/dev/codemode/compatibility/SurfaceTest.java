package dev.codemode.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/**
 * Today's {@code bin/codemode} answers to every name that a release did. Each test also asks for names that never
 * existed, to show that it would notice one that is gone.
 */
@ParameterizedClass
@MethodSource(Today.RELEASES)
class SurfaceTest {
    @TempDir
    private static Path folder;

    private static Surfaces surfaces;

    private final Release release;

    SurfaceTest(Release release) {
        this.release = release;
    }

    @BeforeParameterizedClassInvocation
    static void start(Release release) throws IOException, InterruptedException {
        surfaces = new Surfaces(
                Today.ROOT, Json.read(release.exampleSettings()), Files.createTempDirectory(folder, "release"));
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        if (surfaces != null) {
            surfaces.close();
        }
    }

    @Test
    void commandsAndFlags() throws IOException, InterruptedException {
        check("commands", "codemode runs invented", "codemode eval --invented", "codemode list --json VALUE");
    }

    @Test
    void settingsAreRead() throws IOException, InterruptedException {
        check("settings", "codemode.limits.invented", "codemode.policy[0].invented", "mcpServers.web.invented");
    }

    @Test
    void aConfigurationThatUsesEverySettingHasNoWarning() throws IOException, InterruptedException {
        JsonNode configuration = Json.read(release.exampleSettings());
        configuration.withObject("/codemode/limits").put("invented", 1);

        Launcher.Output output = surfaces.settings().validate(configuration);

        assertThat(output.status()).as(output.text()).isZero();
        assertThat(Json.parse(output.text()).path("warnings").values())
                .singleElement()
                .asString()
                .contains("codemode.limits.invented");
    }

    @Test
    void environmentVariables() throws IOException, InterruptedException {
        check("variables", "INVENTED=heeded.json | validate | heeded.json");
    }

    @Test
    void routesAndTheirParameters() throws IOException, InterruptedException {
        check(
                "routes",
                "GET /invented",
                "GET /api/runs/{run}/invented",
                "PATCH /api/runs",
                "GET /api/runs?invented",
                "POST /api/snippets/greet?invented",
                "POST /do/INVENTED");
    }

    @Test
    void scriptGlobals() throws IOException, InterruptedException {
        check(
                "globals",
                "invented function",
                "console.invented function",
                "URL.prototype.invented member",
                "retry object");
    }

    @Test
    void agentToolsAndTheirParameters() throws IOException, InterruptedException {
        check(
                "tools",
                "invented",
                "execute_code.invented string",
                "execute_code.code integer",
                "invoke.calls[] requires server");
    }

    private void check(String name, String... invented) throws IOException, InterruptedException {
        Surface surface = surfaces.all().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        List<String> released = release.list(name);
        assertThat(released).isNotEmpty();

        List<String> missing = surface.missing(
                Stream.concat(released.stream(), Stream.of(invented)).toList());

        assertThat(missing.stream().filter(released::contains))
                .as("%s of %s that are gone", name, release)
                .isEmpty();
        assertThat(missing).as("%s that never existed", name).containsExactly(invented);
    }
}
