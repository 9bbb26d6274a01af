package dev.codemode.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.codemode.catalog.Json;
import dev.codemode.testing.Patience;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code codemode undo}, on the official filesystem server. */
@Tag("slow")
class UndoCommandTest {
    private static final Path SERVER =
            User.CHECKOUT.resolve("node_modules/@modelcontextprotocol/server-filesystem/dist/index.js");

    @TempDir
    Path folder;

    @Test
    void anUndoThatWasKilledIsCarriedOn() throws Exception {
        User user = userWithFiles(30);
        String run = overwrite(user, 30);

        Process undo = user.launcher("undo", run).start();
        Patience.await().until(() -> Files.readString(file(27)).equals("old"));
        List<ProcessHandle> all = Daemons.withDescendants(user.daemon());
        user.daemon().destroyForcibly();
        User.awaitEnd(all);
        assertThat(undo.waitFor()).isOne();
        Files.writeString(file(0), "own");
        Files.writeString(file(29), "new");

        User.Output again = user.run("undo", run);

        assertThat(again.status()).as(again.stderr()).isZero();
        assertThat(file(0)).hasContent("own");
        assertThat(file(29)).hasContent("new");
        for (int n = 1; n < 29; n++) {
            assertThat(file(n)).hasContent("old");
        }
    }

    @Test
    @Tag("extended")
    void anAgentsRunIsUndoneOnAServerOnceThatIsApproved() throws Exception {
        User user = userWithFiles(2);
        String run = overwrite(user, 2);
        Path config = user.home.resolve("config.json");
        Files.writeString(
                config,
                Json.write(Json.parse(Files.readString(config))
                        .asObject()
                        .set("codemode", Json.parse("{\"policy\": [{\"match\": \"@risky\", \"action\": \"ask\"}]}"))));

        try (User.Served served = user.serve("serve", "--port", "0")) {
            assertThat(user.run("undo", run, "--dry-run", "--remote", served.url())
                            .stdout())
                    .contains("2 to undo, 0 left");
            User.Output paused = user.run("undo", run, "--json", "--remote", served.url());
            assertThat(paused.status()).isEqualTo(3);
            assertThat(file(1)).hasContent("new");

            assertThat(user.run("approve", Json.text(paused.json().path("run"))).status())
                    .isZero();

            assertThat(user.run("undo", run, "--remote", served.url()).stdout()).contains("2 undone, 0 left");
            assertThat(user.run("undo", "r_absent", "--remote", served.url()).stderr())
                    .contains("there is no run r_absent");
        }
        assertThat(List.of(file(0), file(1)))
                .allSatisfy(file -> assertThat(file).hasContent("old"));
    }

    private User userWithFiles(int count) throws IOException, InterruptedException {
        Path notes = Files.createDirectory(folder.resolve("notes"));
        for (int n = 0; n < count; n++) {
            Files.writeString(file(n), "old");
        }
        User user = new User(folder);
        assertThat(user.run("add", "notes", "--", "node", SERVER.toString(), notes.toString())
                        .status())
                .isZero();
        return user;
    }

    /** As an agent, through an MCP client. Returns the run. */
    private static String overwrite(User user, int count) throws IOException, InterruptedException {
        String code =
                "for (let n = 0; n < %d; n++) await notes.write_file({path: `${n}`, content: 'new'})".formatted(count);
        return Json.text(Json.parse(User.text(user.agent(List.of(), User.execute(code)), 0))
                .path("run"));
    }

    private Path file(int number) {
        return folder.resolve("notes/" + number);
    }
}
