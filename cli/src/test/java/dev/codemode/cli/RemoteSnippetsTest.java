package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.console.RestRoutes;
import dev.codemode.http.HttpHost;
import dev.codemode.http.Metrics;
import dev.codemode.runtime.Codemode;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a user is told when something goes wrong with a snippet on a server. */
@Tag("slow")
class RemoteSnippetsTest {
    private final Codemode codemode;
    private final HttpHost host;

    RemoteSnippetsTest(@TempDir Path home) {
        codemode = Codemode.builder().home(home).configJson("{}").build();
        host = new HttpHost(
                codemode,
                new Metrics(),
                "127.0.0.1",
                0,
                InstantSource.system(),
                authenticator -> List.of(new RestRoutes(codemode, authenticator)));
    }

    @AfterEach
    void stop() {
        host.close();
        codemode.close();
    }

    @Test
    void aFailedEditSaysHowToSaveTheDraftOnTheSameServer(@TempDir Path folder) throws Exception {
        var _ = codemode.snippets().add("one.js", "return 1", Optional.empty());
        User user = new User(folder);
        user.environment.put("VISUAL", "echo '(' >>");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = System.getProperty("java.class.path");
        String remote = "--remote=" + host.url();

        User.Output output = user.complete(
                user.command(java, "-cp", classPath, Main.class.getName(), "snippets", "edit", "one", remote), "");

        assertThat(output.stderr()).contains("codemode snippets add ", "one.js --remote " + host.url());
    }

    @Test
    void aSnippetIsRenamedOnTheServer(@TempDir Path folder) throws Exception {
        var _ = codemode.snippets().add("one.js", "return 1", Optional.empty());
        User.Output output = new User(folder).run("snippets", "rename", "one", "unit", "--remote=" + host.url());

        assertThat(output.stdout()).isEqualTo("renamed one to unit; the old name still works\n");
        assertThat(codemode.snippets().describe("one").path("name").stringValue())
                .isEqualTo("unit");
    }

    @Test
    void aWrongMethodIsToldThatASnippetTakesPost() throws Exception {
        HttpRequest put = HttpRequest.newBuilder(host.url().resolve("/api/snippets/one"))
                .PUT(HttpRequest.BodyPublishers.noBody())
                .build();
        try (HttpClient client = HttpClient.newHttpClient()) {
            HttpResponse<String> response = client.send(put, HttpResponse.BodyHandlers.ofString());

            assertThat(response.statusCode()).isEqualTo(405);
            assertThat(response.headers().firstValue("Allow")).contains("GET, DELETE, POST");
        }
    }
}
